import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384, sha512 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { quoted } from '../../text/wording';
import { toText } from '../convert';
import { ExpressionError } from '../expression-error';
import type { Syntax } from '../syntax';
import { eager, type FunctionTable, typed } from './definition';

const ALGORITHMS: ReadonlyMap<string, (bytes: Uint8Array) => Uint8Array> = new Map(
  Object.entries({ MD5: md5, 'SHA-1': sha1, 'SHA-256': sha256, 'SHA-384': sha384, 'SHA-512': sha512 }),
);
const ENCODINGS: ReadonlyMap<string, (bytes: Uint8Array) => string> = new Map([
  ['base64', (bytes: Uint8Array) => btoa(String.fromCharCode(...bytes))],
  ['hex', bytesToHex],
]);

function find<T>(table: ReadonlyMap<string, T>, name: string): T | undefined {
  return table.get(name.toUpperCase()) ?? table.get(name.toLowerCase());
}

function checkName(table: ReadonlyMap<string, unknown>, syntax: Syntax | undefined): void {
  if (syntax?.kind !== 'literal' || find(table, toText(syntax.value))) return;
  throw new ExpressionError(
    `digest() does not know ${quoted(toText(syntax.value))}. Use one of ${[...table.keys()].join(', ')}.`,
    syntax.position,
  );
}

const digest = eager(2, 3, (values) => {
  const [text = '', algorithm = '', encoding = 'base64'] = values.map(toText);
  const hash = find(ALGORITHMS, algorithm);
  const encode = find(ENCODINGS, encoding);
  return hash && encode ? encode(hash(utf8ToBytes(text))) : '';
});

function decodeBase64(text: string): string {
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(text), (character) => character.charCodeAt(0)));
  } catch {
    return '';
  }
}

export const encodingFunctions: FunctionTable = {
  digest: {
    ...digest,
    compile(call, compiler) {
      checkName(ALGORITHMS, call.args[1]);
      checkName(ENCODINGS, call.args[2]);
      return digest.compile(call, compiler);
    },
  },
  'base64-decode': typed(1, toText, decodeBase64),
};
