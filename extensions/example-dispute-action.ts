import { addRecordAction } from 'fieldstone';

addRecordAction<{ summary: string }>({
  profile: 'Local Government',
  entity: 'Parcel',
  key: 'open_dispute',
  label: 'Open a dispute',
  description: 'Marks the parcels as disputed, and notes it in their comments.',
  fields: [{ key: 'summary', type: 'long_text', label: 'What is disputed', required: true }],
  run({ ids, values: { summary }, records }) {
    for (const id of ids)
      records.update('Parcel', id, { dispute: true, dispute_summary: summary, comments: `Dispute opened: ${summary}` });
  },
});
