/** Something in an imported file that has no equivalent, or that had to change. */
export interface ImportNote {
  place: string;
  message: string;
}
