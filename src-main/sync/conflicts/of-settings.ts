import { isJsonObject, type Json } from '../../../src-shared/json';
import { TemplateStore } from '../../documents/template-store';
import { Lineage } from '../../merge/lineage';
import { competing, registersOf, type Standing, valuesIn } from '../../merge/registers';
import { versionOf } from '../../store/change';
import type { Origin } from '../../store/change-log';
import type { Workspace } from '../../workspace/workspace';
import { EXTENSIONS, fileList, PublishedExtensions } from '../published-extensions';
import type { Wording } from '../shelves/shelf';
import { logShelves, shelfOf, storeShelves } from '../shelves/shelf-log';
import type { Contest } from './contest';

function contestOf(
  { title, label, text }: Wording,
  standing: Standing[],
  decide: (chosen: Standing, origin: Origin) => void,
): Contest {
  const sides = standing.map(({ change, value }) => ({ change, value, text: text(value) }));
  return {
    kind: 'setting',
    title,
    label,
    field: null,
    profile: standing[0]?.change.profile || null,
    sides,
    decide: (side, origin) => decide(standing[sides.findIndex((each) => each === side)] as Standing, origin),
  };
}

function extensionsContest(workspace: Workspace): Contest {
  const extensions = new PublishedExtensions(workspace);
  const standing = competing('files', extensions.standing);
  const isInAll = (hash: string): boolean =>
    standing.every(({ value }) => fileList(value).some((file) => file.hash === hash));
  const text = (files: Json): string =>
    fileList(files)
      .flatMap(({ name, hash }) => (isInAll(hash) ? [] : `Its own ${name}`))
      .join('\n') || 'Only the files that both have';
  const wording = { title: 'The extensions', label: 'Published on two devices', text };
  return contestOf(wording, standing, ({ change }, origin) => extensions.log(change.data, origin));
}

/** A conflict over the published extensions, a template, or something on a shelf. */
export function settingContest(workspace: Workspace, subject: string, key: string): Contest | undefined {
  if (subject === EXTENSIONS) return extensionsContest(workspace);
  const { changes } = workspace;
  const registers = registersOf(changes.ofRecord(subject));
  const standing = competing(key, registers.get(key) ?? []);
  const onShelf = shelfOf(subject);
  const nameOf = (template: Json): string => (isJsonObject(template) ? String(template.label) : '');
  const wording = onShelf
    ? onShelf.shelf.describe?.(onShelf.name, key, valuesIn(registers))
    : {
        title: `The template ${standing.map(({ value }) => nameOf(value)).find(Boolean)}`,
        label: 'Changed on two devices',
        text: (template: Json) => (template === null ? 'Deleted' : `${nameOf(template)}, as it was saved there`),
      };
  return (
    wording &&
    contestOf(wording, standing, ({ change, value }, origin) => {
      logShelves(workspace, origin);
      const { action, profile, entity } = change;
      const parents = new Lineage(changes.ofRecord(subject)).heads().map(versionOf);
      const data = onShelf ? { [key]: value } : change.data;
      changes.append({ action, profile, entity, record: subject, parents, data }, origin);
      storeShelves(workspace, [subject]);
      new TemplateStore(workspace).settle(subject);
    })
  );
}
