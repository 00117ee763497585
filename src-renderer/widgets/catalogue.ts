import type { Field, FieldOf, TypeName } from '../../src-shared/fields/catalogue';
import { AddressWidget } from './address';
import { AdminUnitWidget } from './admin-unit';
import { AttachmentList, AttachmentsWidget } from './attachments';
import { ChildrenWidget, ChildRows } from './children';
import { ChoiceWidget, MultiChoiceWidget } from './choice';
import { CommentsWidget, CommentThread } from './comments';
import { DateTimeWidget, DateWidget } from './date';
import { DateRangeWidget } from './date-range';
import { GeometryReading, GeometryWidget } from './geometry';
import { KeysWidget } from './keys';
import { LinkReading, LinkWidget, UserWidget } from './link';
import { NoteWidget } from './note';
import { CurrencyWidget, DecimalWidget, DurationWidget, IntegerWidget, PercentWidget } from './number';
import { RichTextReading, RichTextWidget } from './rich-text';
import { SignatureBox, SignatureWidget } from './signature';
import { ComboboxWidget, TagsWidget } from './suggestions';
import {
  CodeWidget,
  ColourReading,
  ColourWidget,
  JsonWidget,
  LongTextWidget,
  SecretWidget,
  TextWidget,
  TimeWidget,
} from './text';
import type { WidgetEntry } from './widget';
import { YesNoWidget } from './yes-no';

const attachments = { Widget: AttachmentsWidget, Reading: AttachmentList, wide: true };

const WIDGETS: { [T in TypeName]: WidgetEntry<FieldOf<T>> } = {
  text: { Widget: TextWidget },
  long_text: { Widget: LongTextWidget, wide: true },
  integer: { Widget: IntegerWidget },
  decimal: { Widget: DecimalWidget },
  currency: { Widget: CurrencyWidget },
  percent: { Widget: PercentWidget },
  yes_no: { Widget: YesNoWidget },
  date: { Widget: DateWidget },
  date_time: { Widget: DateTimeWidget },
  time: { Widget: TimeWidget },
  duration: { Widget: DurationWidget },
  date_range: { Widget: DateRangeWidget },
  email: { Widget: TextWidget },
  phone: { Widget: TextWidget },
  url: { Widget: TextWidget },
  colour: { Widget: ColourWidget, Reading: ColourReading },
  secret: { Widget: SecretWidget },
  json: { Widget: JsonWidget, wide: true },
  address: { Widget: AddressWidget, wide: true },
  rich_text: { Widget: RichTextWidget, Reading: RichTextReading, wide: true },
  note: { Widget: NoteWidget, wide: true },
  combobox: { Widget: ComboboxWidget },
  tags: { Widget: TagsWidget },
  choice: { Widget: ChoiceWidget },
  multi_choice: { Widget: MultiChoiceWidget, wide: true },
  admin_unit: { Widget: AdminUnitWidget },
  link: { Widget: LinkWidget, Reading: LinkReading },
  user: { Widget: UserWidget },
  children: { Widget: ChildrenWidget, Reading: ChildRows, wide: true },
  photo: attachments,
  file: attachments,
  documents: attachments,
  signature: { Widget: SignatureWidget, Reading: SignatureBox },
  comments: { Widget: CommentsWidget, Reading: CommentThread, wide: true },
  code: { Widget: CodeWidget },
  geometry: { Widget: GeometryWidget, Reading: GeometryReading, wide: true },
  keys: { Widget: KeysWidget, wide: true },
};

export function widgetOf(field: Field): WidgetEntry<Field> {
  return WIDGETS[field.type];
}
