import { z } from 'zod';
import { needs } from './operation';

export const serverSettingsSchema = z.strictObject({
  host: z.string().trim().min(1, 'Enter an address, such as 127.0.0.1.').max(255),
  port: z.int('Enter a port from 0 to 65535.').min(0).max(65_535),
  /** The paths of PEM files, or empty. */
  tlsCert: z.string().trim().max(1000),
  tlsKey: z.string().trim().max(1000),
  /** It may listen off loopback with no TLS. */
  insecure: z.boolean(),
});
export type ServerSettings = z.infer<typeof serverSettingsSchema>;

export const DEFAULT_SERVER: ServerSettings = {
  host: '127.0.0.1',
  port: 8420,
  tlsCert: '',
  tlsKey: '',
  insecure: false,
};

export interface ServingState {
  on: boolean;
  settings: ServerSettings;
  /** While it runs. */
  address: string | null;
  /** Why it is on, and does not run. */
  problem: string | null;
}

export const servingOperations = {
  'serving.get': needs('administer').takes({}).reads<ServingState>(),
  'serving.set': needs('administer', 'thisComputer')
    .takes({ on: z.boolean(), settings: serverSettingsSchema })
    .gives<ServingState>(),
};
