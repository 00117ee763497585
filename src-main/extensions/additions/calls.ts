import { FieldstoneError, messageOf } from '../../../src-shared/errors';
import type { Values } from '../../../src-shared/json';
import { ADDITION_LABELS } from '../../../src-shared/operations/additions';
import { quoted } from '../../../src-shared/text/wording';
import { ExtensionError } from '../extension-error';
import { describePlace } from '../extension-module';
import type { LoadedModule } from '../loaded-module';
import type { Host } from '../sandbox';
import { describeAddition, type Placed } from './catalogue';

/** With these the app says no to the user, and the module has done nothing wrong. */
const REFUSALS: string[] = ['broken_rule', 'duplicate', 'refused', 'forbidden', 'cancelled'];

/** One function of one addition, in the sandbox that its module has for such. */
export class AdditionCall {
  /** The last no that the app gave to the module. */
  private refusal: FieldstoneError | undefined;

  constructor(
    private readonly placed: Placed,
    private readonly instance: LoadedModule,
    private readonly method: string,
  ) {}

  static async prepare(placed: Placed, method: string): Promise<AdditionCall> {
    const instance = await placed.module.instanceForAdditions();
    if (!instance || !placed.module.loaded?.additions.includes(placed.declared))
      throw new FieldstoneError('refused', `The extension ${placed.module.file} has just changed. Try again.`);
    return new AdditionCall(placed, instance, method);
  }

  make(context: Values, host: Host, timeLimit?: number): unknown {
    const attentive: Host = (message) => {
      try {
        return host(message);
      } catch (error) {
        if (error instanceof FieldstoneError && REFUSALS.includes(error.code)) this.refusal = error;
        throw error;
      }
    };
    const request = { do: 'addition', addition: this.placed.declared.index, method: this.method, context } as const;
    return this.instance.call(request, attentive, timeLimit);
  }

  /** What to tell the user. Call it after the rollback, which would otherwise take a strike with it. */
  explain(error: unknown): unknown {
    if (!(error instanceof ExtensionError)) return error;
    const { refusal } = this;
    return refusal && !error.overLimit && error.message.endsWith(messageOf(refusal)) ? refusal : this.blame(error);
  }

  /** Holds a failure against the module. */
  blame(error: ExtensionError): FieldstoneError {
    const { placed, method } = this;
    const { module, declared } = placed;
    const during =
      declared.kind === 'listener'
        ? `Its listener ${method}`
        : `${ADDITION_LABELS[declared.kind]} ${quoted(describeAddition(placed).label)}`;
    const place = this.instance.placeOf(error, declared.positionOf(method));
    module.additionFailed(during, error, place);
    return new FieldstoneError('refused', `${during} failed in ${describePlace(place)}: ${error.message}`);
  }
}
