import type { ReactNode } from 'react';
import type { EntityView } from '../core/entity-view';
import { ColumnsStep } from './columns-step';
import { PreviewStep } from './preview-step';
import { RunStep } from './run-step';
import { useReading } from './use-reading';
import type { Wizard } from './wizard';

/** The steps that follow the choice of a file and an entity. */
export function TableSteps({ view, wizard }: { view: EntityView; wizard: Wizard }): ReactNode {
  const { file, step } = wizard;
  // A trial always passes over rejected rows, so that box need not set off another.
  const options = { ...wizard.options, skipInvalid: undefined };
  const reading = useReading(
    'imports.preview',
    step === 'import' ? null : { ...view.where, file, options, trial: step === 'preview' },
  );
  if (step === 'import') return <RunStep view={view} wizard={wizard} />;
  return step === 'columns' ? (
    <ColumnsStep view={view} wizard={wizard} reading={reading} />
  ) : (
    <PreviewStep view={view} wizard={wizard} reading={reading} />
  );
}
