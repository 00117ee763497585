import { RE2JS, RE2JSSyntaxException } from 're2js';
import { messageOf } from '../../errors';
import { counted, quoted } from '../../text/wording';
import { toText } from '../convert';
import { ExpressionError } from '../expression-error';
import { fromJavaPattern, Untranslatable } from '../java-pattern';
import { PATTERN_LIMIT, PATTERN_PROGRAM_LIMIT } from '../limits';
import { argument, type FunctionTable } from './definition';

interface Refusal {
  reason: string;
  /** The part of the pattern at fault, or '' for all of it. */
  piece: string;
}

const BACKTRACKING = /^(?:\(\?<?[=!]|\(\?>|\\[1-9k]|[*+?}]\+)/;

function compilePattern(source: string): RE2JS | Refusal {
  if (source.length > PATTERN_LIMIT) return { reason: `it has over ${counted(PATTERN_LIMIT, 'character')}`, piece: '' };
  const translated = fromJavaPattern(source);
  if (translated instanceof Untranslatable) {
    return {
      reason: `${quoted(translated.piece)} inside a set of characters is not supported`,
      piece: translated.piece,
    };
  }
  try {
    const pattern = RE2JS.compile(translated);
    return pattern.programSize() > PATTERN_PROGRAM_LIMIT ? { reason: 'it repeats too much', piece: '' } : pattern;
  } catch (error) {
    if (!(error instanceof RE2JSSyntaxException)) return { reason: messageOf(error), piece: '' };
    const piece = error.getPattern() ?? '';
    const reason = BACKTRACKING.test(piece)
      ? 'look-arounds, back-references, atomic groups and possessive repeats are not supported'
      : error.getDescription();
    return { reason, piece };
  }
}

export const regexFunctions: FunctionTable = {
  regex: {
    min: 2,
    max: 2,
    compile(call, compiler) {
      const text = compiler.value(argument(call, 0));
      const written = argument(call, 1);
      const patternText = compiler.value(written);
      let source = written.kind === 'literal' ? toText(written.value) : '';
      let pattern = compilePattern(source);
      if (!(pattern instanceof RE2JS)) {
        const position = written.position + 1 + Math.max(0, source.indexOf(pattern.piece));
        throw new ExpressionError(`This pattern cannot be used: ${pattern.reason}.`, position);
      }
      return (context) => {
        // A computed pattern seldom changes between runs, so the last one is kept.
        const wanted = toText(patternText(context));
        if (wanted !== source) [source, pattern] = [wanted, compilePattern(wanted)];
        return pattern instanceof RE2JS && pattern.matches(toText(text(context)));
      };
    },
  },
};
