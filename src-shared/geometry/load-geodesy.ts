import * as fieldValue from './field-value';
import { provideGeodesy } from './geodesy';
import { measure } from './measure';
import { toWgs84 } from './reproject';
import { systemOf } from './systems';

provideGeodesy({ ...fieldValue, measure, systemOf, toWgs84 });
