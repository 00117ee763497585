import { ActionIcon, VisuallyHidden } from '@mantine/core';
import { useElementSize, useMergedRef } from '@mantine/hooks';
import { IconZoomIn, IconZoomOut } from '@tabler/icons-react';
import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Transfer } from '../../src-shared/operations/jobs';
import { Failure, Loading } from '../parts/states';
import classes from './documents.module.css';
import { drawPage, type OpenPdf, openPdf, textOfPage } from './open-pdf';

const AROUND = 16;
const ZOOMS = [0.5, 0.75, 1, 1.5, 2];
/** Pixels to the point at which a page is wide enough, however wide the window is. */
const WIDEST = 1.4;

/** The last picture stays until the next is ready, so that a live preview does not blink. */
function Page({ open, number, width }: { open: OpenPdf; number: number; width: number }): ReactNode {
  const holder = useRef<HTMLDivElement>(null);
  const [text, setText] = useState('');
  useEffect(() => {
    let isWanted = true;
    const show = async (): Promise<void> => {
      const page = await open.pdf.getPage(number);
      const canvas = await drawPage(page, (width * Math.max(1.5, devicePixelRatio)) / open.width);
      const words = await textOfPage(page);
      if (!isWanted) return;
      holder.current?.replaceChildren(canvas);
      setText(words);
    };
    show().catch(() => isWanted && holder.current?.replaceChildren('This page could not be shown.'));
    return () => void (isWanted = false);
  }, [open, number, width]);
  return (
    <div role="group" aria-label={`Page ${number} of ${open.pdf.numPages}`}>
      <div ref={holder} className={classes.paper} style={{ width, height: (width * open.height) / open.width }} />
      <VisuallyHidden>{text}</VisuallyHidden>
    </div>
  );
}

function Pages({ open }: { open: OpenPdf }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const { ref, width: room } = useElementSize();
  const [zoom, setZoom] = useState(ZOOMS.indexOf(1));
  const width = Math.floor(Math.min(room - 2 * AROUND, open.width * WIDEST) * (ZOOMS[zoom] ?? 1));
  const step = Math.max(100, Math.ceil((width * open.height) / open.width) + AROUND);
  const pages = useVirtualizer({
    count: open.pdf.numPages,
    getScrollElement: () => scroller.current,
    estimateSize: () => step,
    paddingStart: AROUND,
    overscan: 1,
  });
  useEffect(() => pages.measure(), [pages, step]);
  const zoomButton = (label: string, Picture: typeof IconZoomIn, to: number): ReactNode => (
    <ActionIcon variant="default" aria-label={label} title={label} disabled={!ZOOMS[to]} onClick={() => setZoom(to)}>
      <Picture size={16} />
    </ActionIcon>
  );
  return (
    <div className={classes.viewer}>
      <div ref={useMergedRef(scroller, ref)} className={classes.desk} role="region" aria-label="Preview" tabIndex={0}>
        <div className={classes.pages} style={{ height: pages.getTotalSize(), width: width + 2 * AROUND }}>
          {width > 0 &&
            pages.getVirtualItems().map(({ index, start }) => (
              <div key={index} style={{ position: 'absolute', top: start, left: AROUND }}>
                <Page open={open} number={index + 1} width={width} />
              </div>
            ))}
        </div>
      </div>
      <ActionIcon.Group className={classes.zoom}>
        {zoomButton('Zoom out', IconZoomOut, zoom - 1)}
        {zoomButton('Zoom in', IconZoomIn, zoom + 1)}
      </ActionIcon.Group>
    </div>
  );
}

/** A PDF that the core has made. Only the pages in view are drawn. */
export function PdfView({ file }: { file: Transfer }): ReactNode {
  const [shown, setShown] = useState<{ open?: OpenPdf; error?: unknown }>({});
  const [attempt, setAttempt] = useState(0);
  useEffect(() => {
    let isWanted = true;
    openPdf(file).then(
      (open) => (isWanted ? setShown({ open }) : open.close()),
      (error: unknown) => isWanted && setShown({ error }),
    );
    return () => void (isWanted = false);
  }, [file, attempt]);
  useEffect(() => shown.open?.close, [shown]);
  if (shown.error) return <Failure error={shown.error} onRetry={() => setAttempt(attempt + 1)} />;
  return shown.open ? <Pages open={shown.open} /> : <Loading />;
}
