import { addHomeCard, addSettings } from 'fieldstone';

const settings = addSettings<{ target: number }>({
  profile: 'Rural Agriculture',
  namespace: 'irrigation',
  label: 'Irrigation',
  description: 'The home screen shows how far the programme is from its target.',
  fields: [{ key: 'target', type: 'integer', label: 'Gardens to irrigate', required: true, min: 0, default: 10 }],
});

addHomeCard({
  profile: 'Rural Agriculture',
  key: 'irrigation',
  label: 'Irrigation',
  show({ records }) {
    const irrigated = records.count('Garden', { irrigated: true });
    const { target = 0 } = settings.values;
    const figures = [
      { label: 'Irrigated gardens', value: irrigated },
      { label: 'Target', value: target },
      { label: 'Still to go', value: Math.max(0, target - irrigated) },
    ];
    return [{ type: 'figures', figures }];
  },
});
