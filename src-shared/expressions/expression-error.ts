/** A mistake in the text of an expression. `position` is the 0-based offset at which it starts. */
export class ExpressionError extends Error {
  override name = 'ExpressionError';

  constructor(
    message: string,
    readonly position: number,
  ) {
    super(message);
  }
}
