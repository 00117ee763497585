import { addCommand, type InformalSettlementHousehold } from 'fieldstone';

addCommand<{ percent: number }>({
  profile: 'Informal Settlement',
  key: 'raise_rents',
  label: 'Raise rents',
  description: 'Raises the rent of every household that rents.',
  fields: [{ key: 'percent', type: 'percent', label: 'Rise', required: true, default: 5 }],
  run({ values: { percent }, records, refuse }) {
    const rows = records.ids('Household').flatMap((id) => {
      const before = records.get<InformalSettlementHousehold>('Household', id)?.values.rent;
      if (!before) return [];
      const rent = Math.round(before * (100 + percent)) / 100;
      records.update('Household', id, { rent });
      return [[{ entity: 'Household', id }, before, rent]];
    });
    if (rows.length === 0) refuse('No household pays rent.');
    return [{ type: 'table', columns: ['Household', 'Before', 'Now'], rows: rows.slice(0, 500) }];
  },
});
