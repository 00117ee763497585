import { FieldstoneError } from '../../src-shared/errors';
import { type Attachment, ATTACHMENT_LIMIT } from '../../src-shared/fields/attachments';
import { call } from '../core/call';
import { base64Of } from '../core/read-file';

const THUMBNAIL_SIZE = 320;

export function jpegOf(source: CanvasImageSource, width: number, height: number, name: string): Promise<File> {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const pen = canvas.getContext('2d');
  if (pen) pen.fillStyle = '#fff';
  pen?.fillRect(0, 0, width, height);
  pen?.drawImage(source, 0, 0, width, height);
  return new Promise((resolve, reject) => {
    const done = (blob: Blob | null): void =>
      blob ? resolve(new File([blob], name, { type: blob.type })) : reject(new Error('The picture is empty.'));
    canvas.toBlob(done, 'image/jpeg', 0.88);
  });
}

/** Undefined for a file that is no picture. */
async function thumbnailOf(file: File): Promise<File | undefined> {
  try {
    const picture = await createImageBitmap(file);
    const scale = Math.min(1, THUMBNAIL_SIZE / Math.max(picture.width, picture.height));
    return await jpegOf(picture, Math.ceil(picture.width * scale), Math.ceil(picture.height * scale), file.name);
  } catch {
    return undefined;
  }
}

const store = async (file: File): Promise<string> =>
  (await call('files.add', { base64: await base64Of(file, ATTACHMENT_LIMIT) })).hash;

/** Copies a file into the workspace, byte for byte, with a thumbnail if it is a picture. */
export async function upload(file: File, mustBePicture: boolean): Promise<Attachment> {
  const small = file.size <= ATTACHMENT_LIMIT ? await thumbnailOf(file) : file;
  if (mustBePicture && !small)
    throw new FieldstoneError(
      'bad_file',
      `${file.name} is not a picture that can be shown. Use JPEG, PNG, GIF or WebP.`,
    );
  return {
    hash: await store(file),
    name: file.name.slice(-255),
    size: file.size,
    ...(small && { thumbnail: await store(small) }),
  };
}
