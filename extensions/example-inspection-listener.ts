import { addListener, type LocalGovernmentInspection } from 'fieldstone';

addListener<LocalGovernmentInspection>({
  profile: 'Local Government',
  entity: 'Inspection',
  recordCreated({ record, records, onThisDevice }) {
    const { parcel, number, failed } = record.values;
    // The device that saved the inspection writes the comment, so that there is only one.
    if (!onThisDevice || !parcel || !failed) return;
    records.update('Parcel', parcel, { comments: `Inspection ${number} failed ${failed} of its checks.` });
  },
});
