export const SOURCE_LIMIT = 20_000;
export const DEPTH_LIMIT = 128;
export const PATTERN_LIMIT = 4_000;
/** RE2's time grows with the size of the compiled pattern, which counted repeats multiply. */
export const PATTERN_PROGRAM_LIMIT = 20_000;
export const ROW_VISIT_LIMIT = 1_000_000;
export const TEXT_LIMIT = 1_000_000;
export const RANDOM_ID_LIMIT = 1_000;

/** Ends an evaluation that would stall the app or fill its memory. The expression's result is then empty. */
export class OverLimit extends Error {
  override name = 'OverLimit';
}
