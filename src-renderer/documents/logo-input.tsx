import { Button, FileButton, Group, Stack } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { LOGO_LIMIT } from '../../src-shared/documents/blocks';
import { FieldstoneError } from '../../src-shared/errors';
import { ErrorNote } from '../parts/states';
import classes from './designer.module.css';

const WIDEST = 1200;

/** Any picture that the window can show, as a PNG that is small enough to travel in the template. */
async function logoFrom(file: File): Promise<string> {
  const picture = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  try {
    await picture.decode();
  } catch {
    throw new FieldstoneError(
      'bad_file',
      `${file.name} is not a picture that can be shown. Use PNG, JPEG, SVG, GIF or WebP.`,
    );
  } finally {
    URL.revokeObjectURL(picture.src);
  }
  const fit = WIDEST / Math.max(picture.width, picture.height);
  for (let scale = file.type === 'image/svg+xml' ? fit : Math.min(1, fit); ; scale *= 0.75) {
    const size = { width: Math.ceil(picture.width * scale), height: Math.ceil(picture.height * scale) };
    const canvas = Object.assign(document.createElement('canvas'), size);
    canvas.getContext('2d')?.drawImage(picture, 0, 0, size.width, size.height);
    const base64 = canvas.toDataURL().split(',')[1] ?? '';
    if (base64.length <= LOGO_LIMIT) return base64;
  }
}

export function LogoInput({ image, onChange }: { image?: string; onChange(image: string): void }): ReactNode {
  const reading = useMutation({ mutationFn: logoFrom });
  return (
    <Stack gap="xs">
      <Group>
        {image && <img className={classes.logo} alt="The logo" src={`data:image/png;base64,${image}`} />}
        <FileButton
          accept="image/*"
          inputProps={{ 'aria-label': 'Logo file' }}
          onChange={(file) => file && reading.mutate(file, { onSuccess: (read) => onChange(read) })}
        >
          {(props) => (
            <Button {...props} variant="default" loading={reading.isPending}>
              {image ? 'Choose another picture' : 'Choose a picture'}
            </Button>
          )}
        </FileButton>
      </Group>
      <ErrorNote error={reading.error} />
    </Stack>
  );
}
