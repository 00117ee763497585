export type Path = PropertyKey[];

/** A mistake in a profile, and the way to it in the JSON. */
export interface ProfileIssue {
  path: Path;
  message: string;
}
