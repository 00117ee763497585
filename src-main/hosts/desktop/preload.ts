import { contextBridge, ipcRenderer } from 'electron';
import type { AppEvent, Bridge } from '../../../src-shared/operations/table';
import { CALL_CHANNEL, EVENT_CHANNEL } from './channels';

const bridge: Bridge = {
  call: (name, input) => ipcRenderer.invoke(CALL_CHANNEL, name, input),
  listen: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_event, event: AppEvent) => listener(event)),
};

contextBridge.exposeInMainWorld('fieldstone', bridge);
