import { NEEDS, type Need } from '../../src-shared/documents/check';
import { DOCUMENT_STEPS, type Source, type Sources, type Step } from '../../src-shared/documents/sources';

export interface PathChoice {
  path: string;
  /** With the way to it: `Owner › First name`. */
  name: string;
  group: string;
  step: Step;
}

const isLeftOut = (step: Step, way: Step[]): boolean => way.length > 0 && step.key.startsWith('@linked:');

/** Any relation of the record itself, and from there only the links to one record. Otherwise the list would be endless. */
function goesOn(step: Step, way: Step[]): boolean {
  if (way.length === 0) return true;
  return way.length === 1 && !step.many && !way[0]?.key.startsWith('@linked:') && step.key !== '@relationship';
}

/** What the designer offers for a setting, the nearest first. */
export function pathChoices(sources: Sources, from: Source, need: Need, hasPages = false): PathChoice[] {
  const choicesFrom = (source: Source, way: Step[]): PathChoice[] => {
    const steps = sources.stepsFrom(source).filter((step) => !isLeftOut(step, way));
    const group = way.map(({ label }) => label).join(' › ');
    const own = steps
      .filter((step) => NEEDS[need].suits(step))
      .map((step) => ({
        path: [...way, step].map(({ key }) => key).join('/'),
        name: group ? `${group} › ${step.label}` : step.label,
        group: group || ('tenure' in source ? 'The tenure' : 'The record'),
        step,
      }));
    const general = DOCUMENT_STEPS.filter(
      ({ key }) => way.length === 0 && need === 'text' && (hasPages || !key.startsWith('@page')),
    );
    return [
      ...own,
      ...general.map((step) => ({ path: step.key, name: step.label, group: 'The document', step })),
      ...steps.flatMap((step) => (step.leadsTo && goesOn(step, way) ? choicesFrom(step.leadsTo, [...way, step]) : [])),
    ];
  };
  return choicesFrom(from, []);
}
