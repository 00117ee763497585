import { createContext, useContext } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import { settingName } from '../../src-shared/design/setting-names';
import { messageOf } from '../../src-shared/errors';
import type { OutputOf } from '../../src-shared/operations/table';
import { examineProfile, type Mistake } from '../../src-shared/profile/parse';
import type { Profile } from '../../src-shared/profile/profile';
import { withDraftRelationship } from '../../src-shared/tenure/relationship';
import { call } from '../core/call';
import { toast } from '../parts/toast';

const KEEP_AFTER_MS = 300;
/** Typing in one place within this time is one step of undo. */
const JOIN_MS = 1500;
const UNDO_LIMIT = 200;

export interface DesignState {
  published: Profile;
  version: string;
  /** It may be incomplete, whatever its type says. */
  draft: Profile;
  past: Profile[];
  future: Profile[];
  mistakes: Mistake[];
  /** The latest draft that was valid, which the preview shows. */
  previewed: Profile | null;
  /** Why the draft is not on the disk, if it is not. */
  unkept: string | null;
  /** The language in which labels are edited. */
  language: string;
}

/** One profile in the designer: its draft, with undo, kept on the disk a moment after each edit. */
export class DesignSession {
  readonly state: StoreApi<DesignState>;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private keeping: Promise<unknown> = Promise.resolve();
  private last = { place: '', at: 0 };

  constructor(
    opened: OutputOf<'design.open'>,
    language: string,
    /** The user may look, and not change. */ readonly isReadOnly: boolean,
  ) {
    const { published, version, draft } = opened;
    const languages = published.languages ?? [];
    const editing = languages.includes(language) ? language : (languages[0] ?? language);
    this.state = createStore<DesignState>(() => ({
      published,
      version,
      draft: draft ?? published,
      past: [],
      future: [],
      mistakes: [],
      previewed: isReadOnly ? (examineProfile(draft).profile ?? published) : null,
      unkept: null,
      language: editing,
    }));
    void this.keep();
  }

  /** Edits with the same `place` in quick succession undo as one. */
  edit(change: (draft: Profile) => Profile, place = ''): void {
    if (this.isReadOnly)
      return toast({ level: 'error', message: 'Access denied. Your role may not change definitions.' });
    const { draft, past, published } = this.state.getState();
    const joins = place !== '' && place === this.last.place && Date.now() - this.last.at < JOIN_MS;
    const next = withDraftRelationship(change(draft), published);
    this.show({ draft: next, past: joins ? past : [...past, draft].slice(-UNDO_LIMIT), future: [] });
    this.last = { place, at: Date.now() };
  }

  undo(): void {
    const { draft, past, future } = this.state.getState();
    const previous = past.at(-1);
    if (previous) this.show({ draft: previous, past: past.slice(0, -1), future: [draft, ...future] });
  }

  redo(): void {
    const { draft, past, future } = this.state.getState();
    if (future[0]) this.show({ draft: future[0], past: [...past, draft], future: future.slice(1) });
  }

  /** Resolves once the core has the draft as it stands. */
  async flush(): Promise<void> {
    await (this.timer === undefined ? this.keeping : this.keep());
  }

  /** Takes in a version that was published, here or elsewhere. */
  async reload(): Promise<void> {
    await this.flush();
    const { published, version, draft } = await call('design.open', { profile: this.state.getState().published.key });
    if (version !== this.state.getState().version)
      this.show({ published, version, draft: draft ?? published, past: [], future: [] });
  }

  private show(change: Partial<DesignState>): void {
    this.state.setState(change);
    this.last = { place: '', at: 0 };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.keep(), KEEP_AFTER_MS);
  }

  private keep(): Promise<unknown> {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.isReadOnly) return this.keeping;
    const { draft, published, version } = this.state.getState();
    const { profile, mistakes } = examineProfile(draft);
    this.state.setState({ mistakes });
    this.keeping = this.keeping
      .then(() => call('design.keep', { profile: published.key, baseVersion: version, draft }))
      .then(
        () => this.state.setState({ unkept: null, ...(profile && { previewed: profile }) }),
        (error: unknown) => this.state.setState({ unkept: messageOf(error) }),
      );
    return this.keeping;
  }
}

export const DesignContext = createContext<DesignSession | null>(null);

export function useDesign(): DesignState & { session: DesignSession; languages: string[] } {
  const session = useContext(DesignContext);
  if (!session) throw new Error('The designer is used outside its screen.');
  const state = useStore(session.state);
  return { ...state, session, languages: state.draft.languages ?? [] };
}

/** The mistakes in one part of the draft, by that part's own settings. */
export function mistakesAt(mistakes: Mistake[], ...place: (string | null)[]): Map<string, string> {
  const here = mistakes.filter((mistake) =>
    place.every((step, index) => step === null || step === mistake.place[index]),
  );
  return new Map(
    here.toReversed().map(({ place: own, message }) => {
      const [setting = '', ...within] = own.slice(place.length);
      return [setting, [...within.map(settingName), message].join(': ')];
    }),
  );
}
