import type { Field, FieldOf, TypeName } from '../../src-shared/fields/catalogue';
import { ChoiceWidget, MultiChoiceWidget } from './choice';
import { DateTimeWidget, DateWidget } from './date';
import { DefinitionOnlyWidget } from './definition-only';
import { NumberWidget } from './number';
import { LongTextWidget, TextWidget } from './text';
import type { WidgetEntry } from './widget';
import { YesNoWidget } from './yes-no';

const WIDGETS: { [T in TypeName]: WidgetEntry<FieldOf<T>> } = {
  text: { Widget: TextWidget },
  long_text: { Widget: LongTextWidget, wide: true },
  integer: { Widget: NumberWidget },
  decimal: { Widget: NumberWidget },
  yes_no: { Widget: YesNoWidget },
  date: { Widget: DateWidget },
  date_time: { Widget: DateTimeWidget },
  choice: { Widget: ChoiceWidget },
  multi_choice: { Widget: MultiChoiceWidget, wide: true },
  link: { Widget: DefinitionOnlyWidget },
  admin_unit: { Widget: DefinitionOnlyWidget },
  code: { Widget: DefinitionOnlyWidget },
  documents: { Widget: DefinitionOnlyWidget },
  geometry: { Widget: DefinitionOnlyWidget },
};

export function widgetOf(field: Field): WidgetEntry<Field> {
  return WIDGETS[field.type];
}
