import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { type Cases, compute } from '../testing/form';

const answers = { dob: '2000-03-27', day: '2024-03-27', visit: '2024-03-27T09:05:07', time: '18:00:00', blank: null };

const anywhere: Cases = [
  ['today()', '2024-03-27'],
  ['now()', '2024-03-27T14:30:00'],
  ['${day} = today() and ${day} <= today()', true],
  ['${day} < today()', false],
  ['${day} < now() and ${visit} > today() and ${visit} < now()', true],
  ['date(${visit}) = today()', true],
  ['${blank} <= today()', false],
  ['today() - ${dob}', 8766],
  ['round((${visit} - today()) * 24 * 60)', 545],
  ['today() - ${blank}', null],
  ['int((today() - ${dob}) div 365.25)', 24],
  ['round((now() - ${visit}) * 24 * 60)', 325],
  ['date(today() + 30)', '2024-04-26'],
  ['date(decimal-date-time(today()) + 30)', '2024-04-26'],
  ['date(now())', '2024-03-27'],
  ['date(0)', '1970-01-01'],
  ['date(-0.5)', '1969-12-31'],
  ["date('2020-1-5')", '2020-01-05'],
  ["date('0099-01-05')", '0099-01-05'],
  ["date('2023-02-29')", null],
  ['date(${blank})', null],
  ['date(99999999999)', null],
  ["number(date('2008-09-05'))", 14127],
  ['date-time(${day} + ${time})', '2024-03-27T18:00:00'],
  ['date-time(decimal-date-time(${visit}))', '2024-03-27T09:05:07'],
  ["'2024-03-27T12:00:00Z' = '2024-03-27T15:00:00.000+03:00'", true],
  ['decimal-time(${time})', 0.75],
  ["decimal-time('2024-03-27T12:00:00')", 0.5],
  ['decimal-time(${blank})', null],
  ["${time} > '08:00:00'", true],
  ["concat(today(), '')", '2024-03-27'],
  ["format-date('2024-03-05', '%Y %y %m %n %b %d %e %a %% %q')", '2024 24 03 3 Mar 05 5 Tue % %q'],
  ["format-date-time('2024-03-05T09:05:07.04', '%H %h %M %S %3')", '09 9 05 07 040'],
  ["format-date-time(${time}, '%H:%M')", '18:00'],
  ["format-date(${blank}, '%Y')", null],
];

afterEach(() => vi.unstubAllEnvs());

describe.each(['UTC', 'Africa/Nairobi', 'America/Los_Angeles', 'Asia/Kathmandu', 'Pacific/Kiritimati'])(
  'dates in %s',
  (zone) => {
    beforeEach(() => void vi.stubEnv('TZ', zone));
    it.each(anywhere)('%s gives %j', (source, expected) => expect(compute(source, answers)).toEqual(expected));
  },
);

it.each([
  ['Africa/Nairobi', 'string(now())', '2024-03-27T14:30:00.000+03:00'],
  ['America/St_Johns', 'string(now())', '2024-03-27T14:30:00.000-02:30'],
  ['Africa/Nairobi', "date('2024-03-27T22:00:00Z')", '2024-03-28'],
  ['Africa/Nairobi', "decimal-time('09:00:00.000Z')", 0.5],
  ['Europe/Berlin', "'2024-04-01' - '2024-03-30'", 2],
  ['Europe/Berlin', "round(('2024-03-31T04:00:00' - '2024-03-31T01:00:00') * 24)", 2],
  ['Europe/Berlin', "'2024-10-27T02:10:00+01:00' > '2024-10-27T02:50:00+02:00'", true],
])('offsets and clock changes count in %s: %s gives %j', (zone, source, expected) => {
  vi.stubEnv('TZ', zone);
  expect(compute(source)).toEqual(expected);
});
