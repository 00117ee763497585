import { FieldstoneError } from '../../src-shared/errors';

/** A chosen file's bytes, in the form in which operations take them. */
export function base64Of(file: File, limit: number): Promise<string> {
  return new Promise((resolve, reject) => {
    const refuse = (why: string): void => reject(new FieldstoneError('bad_file', `${file.name} ${why}.`));
    if (file.size > limit) return refuse(`is over ${limit / 2 ** 20} MB, which is the limit`);
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split('base64,').slice(1).at(-1) ?? '');
    reader.onerror = () => refuse('could not be read');
    reader.readAsDataURL(file);
  });
}
