import { z } from 'zod';
import {
  DEFAULT_RIGHTS,
  GENERAL_RIGHTS,
  type GeneralRight,
  type RecordRight,
  type Rights,
  rightsOver,
  rightsSchema,
  type Role,
  ROLE_NAMES,
  ROLES,
} from '../../src-shared/accounts/rights';
import { FieldstoneError } from '../../src-shared/errors';
import { entityLabel, type EntityModel, rootModelOf } from '../profiles/entity-model';
import type { Database } from '../store/database';
import { readProperty, writeProperty } from '../store/properties';

const storedSchema = z.partialRecord(z.enum(ROLES), rightsSchema).nullable();

/** Who acts. With no role it is the owner of the folder, on the command line, who may do anything. */
export interface Actor {
  role?: Role;
}

export const accessDenied = (why: string): FieldstoneError => new FieldstoneError('forbidden', `Access denied. ${why}`);

const mayNot = (role: Role, what: string): FieldstoneError =>
  accessDenied(`The role ${ROLE_NAMES[role]} may not ${what}.`);

/** What each role may do. It asks the database each time, so a change holds at once in every process. */
export class Roles {
  constructor(private readonly database: Database) {}

  rightsOf(role: Role = 'admin'): Rights {
    return (role !== 'admin' && this.stored()[role]) || DEFAULT_RIGHTS[role];
  }

  set(role: Role, rights: Rights): void {
    if (role === 'admin') throw new FieldstoneError('refused', 'An administrator always has every right.');
    writeProperty(this.database, 'roles', { ...this.stored(), [role]: rights });
  }

  may({ role }: Actor, right: RecordRight, model: EntityModel): boolean {
    return (
      role === undefined ||
      role === 'admin' ||
      rightsOver(this.rightsOf(role), model.profile.key, rootModelOf(model).entity.key).includes(right)
    );
  }

  has({ role }: Actor, right: GeneralRight): boolean {
    return this.rightsOf(role).general.includes(right);
  }

  viewable<M extends EntityModel>(actor: Actor, models: M[]): M[] {
    return models.filter((model) => this.may(actor, 'view', model));
  }

  require(actor: Actor, right: RecordRight, model: EntityModel): void {
    if (!this.may(actor, right, model))
      throw mayNot(actor.role ?? 'admin', `${right} ${entityLabel(rootModelOf(model))} records`);
  }

  requireGeneral(actor: Actor, right: GeneralRight): void {
    if (!this.has(actor, right)) throw mayNot(actor.role ?? 'admin', GENERAL_RIGHTS[right]);
  }

  private stored(): Partial<Record<Role, Rights>> {
    return storedSchema.parse(readProperty(this.database, 'roles')) ?? {};
  }
}
