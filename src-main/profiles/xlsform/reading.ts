import type { Findings } from './findings';
import type { Languages } from './languages';
import type { Lists } from './lists';
import type { Logic } from './logic';
import type { Outline } from './outline';

/** The parts that read one form. */
export interface Reading {
  findings: Findings;
  languages: Languages;
  lists: Lists;
  logic: Logic;
  outline: Outline;
}
