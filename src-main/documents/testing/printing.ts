import { execFileSync, spawnSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import jsQR from 'jsqr';
import { ORIGIN, temporaryFolder } from '../../testing/registry';
import { makeDocument } from '../make-document';
import { parseTemplate } from '../template-file';
import { chooseTemplate } from '../templates';

/** Files are read back with Poppler, which shares no code with what wrote them. */
export const hasPoppler = spawnSync('pdftotext', ['-v']).status === 0;

export const templateOf = (body, rest = {}) =>
  parseTemplate(
    { format: 'fieldstone-template', formatVersion: 1, key: 'deed', label: 'Deed', entity: 'Thing', body, ...rest },
    'deed.json',
  );

export const text = (...spans) => ({ type: 'text', text: spans });

export class Printed {
  constructor(
    readonly path,
    readonly report = undefined,
    readonly receipt = undefined,
  ) {}

  private run(program, ...args) {
    return execFileSync(program, args, { maxBuffer: 2 ** 28 });
  }

  get flaws() {
    return this.report.flaws.map(({ place, message }) => `${place}: ${message}`);
  }

  /** Each page's lines, with single spaces. */
  get pages() {
    const all = this.run('pdftotext', '-layout', this.path, '-')
      .toString()
      .replace(/[\u202a-\u202c]/g, '');
    return all
      .split('\f')
      .slice(0, -1)
      .map((page) =>
        page
          .split('\n')
          .map((line) => line.replace(/\s+/g, ' ').trim())
          .filter(Boolean),
      );
  }

  get text() {
    return this.pages.flat().join('\n');
  }

  /** In points from the top left. */
  get words() {
    const found = this.run('pdftotext', '-bbox', this.path, '-')
      .toString()
      .matchAll(/<word xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.*?)</g);
    return [...found].map(([, left, top, right, bottom, word]) => ({
      word,
      left: +left,
      top: +top,
      right: +right,
      bottom: +bottom,
    }));
  }

  /** The first page as red, green and blue bytes. */
  picture(dotsAnInch) {
    const file = this.run('pdftoppm', '-r', String(dotsAnInch), '-f', '1', '-l', '1', this.path);
    const [head, width, height] = /^P6\s(\d+) (\d+)\s255\s/.exec(file.toString('latin1', 0, 40));
    return { width: +width, height: +height, bytes: file.subarray(head.length) };
  }

  /** The box, in millimetres, around what has this colour on the first page. */
  extentOf(colour) {
    const { width, bytes } = this.picture(127);
    const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
    for (let at = 0; at < bytes.length / 3; at += 1) {
      if (colour.some((part, index) => Math.abs(bytes[at * 3 + index] - part) > 2)) continue;
      const [x, y] = [(at % width) / 5, Math.floor(at / width) / 5];
      Object.assign(box, {
        left: Math.min(box.left, x),
        top: Math.min(box.top, y),
        right: Math.max(box.right, x + 0.2),
        bottom: y + 0.2,
      });
    }
    return { ...box, width: box.right - box.left, height: box.bottom - box.top };
  }

  get qrCode() {
    const { width, height, bytes } = this.picture(120);
    const pixels = new Uint8ClampedArray(width * height * 4).map((_, at) =>
      at % 4 === 3 ? 255 : bytes[at - Math.floor(at / 4)],
    );
    return jsQR(pixels, width, height)?.data;
  }
}

/** With no template, the record sheet. */
export async function print(workspace, model, ids, template = undefined, rest = {}) {
  const path = join(temporaryFolder(), `${randomUUID()}.pdf`);
  const chosen =
    typeof template === 'object' ? { template, version: null } : chooseTemplate(workspace, model, template);
  const { report, receipt } = await makeDocument(
    workspace,
    { ...chosen, model, ids, user: ORIGIN.author, ...rest },
    path,
  );
  return new Printed(path, report, receipt);
}
