import { addRecordAction, addRecordTab, type RuralAgricultureHarvest } from 'fieldstone';

addRecordTab({
  profile: 'Rural Agriculture',
  entity: 'Garden',
  key: 'harvests',
  label: 'Harvests',
  show({ record, records }) {
    const harvests = records.find<RuralAgricultureHarvest>('Harvest', { garden: record.id }, 500);
    const total = harvests.reduce((sum, { values }) => sum + (values.kilograms ?? 0), 0);
    const rows = harvests.map(({ values }) => [
      records.text('Harvest', 'date', values.date),
      values.kilograms,
      values.earnings,
    ]);
    return [
      {
        type: 'figures',
        figures: [
          { label: 'Harvests', value: harvests.length },
          { label: 'In all', value: total, unit: 'kg' },
        ],
      },
      { type: 'table', columns: ['Date', 'Kilograms', 'Earnings'], rows, empty: 'No harvest has been entered.' },
      { type: 'heading', text: 'Another harvest' },
      { type: 'fields', runs: 'add_harvest' },
    ];
  },
});

addRecordAction<{ date: string; kilograms: number }>({
  profile: 'Rural Agriculture',
  entity: 'Garden',
  key: 'add_harvest',
  label: 'Add the harvest',
  listed: false,
  fields: [
    { key: 'date', type: 'date', label: 'Date', required: true, defaultFrom: 'today()' },
    { key: 'kilograms', type: 'decimal', label: 'Kilograms', required: true, min: 0 },
  ],
  run({ ids, values, records }) {
    for (const id of ids) records.create('Harvest', { garden: id, ...values });
  },
});
