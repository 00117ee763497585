/** Something in an imported file that has no equivalent, or that had to change. */
export interface ImportNote {
  place: string;
  message: string;
  /** A rule of the file does not work as it did. */
  losesRule?: boolean;
}
