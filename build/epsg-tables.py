"""Writes the tables in src-shared/geometry/epsg/ from the EPSG dataset that PROJ carries.

Needs GDAL's Python bindings:  python3 build/epsg-tables.py [path of proj.db]
"""
import math
import re
import sqlite3
import sys
from itertools import zip_longest
from pathlib import Path

from osgeo import gdal, osr

gdal.PushErrorHandler('CPLQuietErrorHandler')
FOLDER = Path(__file__).parent.parent / 'src-shared/geometry/epsg'
db = sqlite3.connect(f"file:{sys.argv[1] if len(sys.argv) > 1 else '/usr/share/proj/proj.db'}?mode=ro", uri=True)
db.row_factory = sqlite3.Row

# The projections that proj4js computes as PROJ does.
PROJECTIONS = set('aea aeqd bonne cass cea col_urban eqearth krovak labrd laea lcc merc nzmg omerc poly somerc stere sterea tmerc utm'.split())
# proj4js puts these metres or more from where PROJ does, and a refusal is better than a wrong place.
MISCOMPUTED = {2163, 2934, 3408, 3409, 3410, 3411, 3412, 8044, 8045, 21100, 25700}
DATUM_TERMS = re.compile(r' \+(datum|ellps|towgs84|nadgrids|a|b|rf|R|pm|no_defs|wktext|type)(=\S+)?(?= |$)')
NUMBER = re.compile(r'(?<=",)-?[\d.]+(?:e-?\d+)?(?=\])')
UNITS = {row['code']: row['conv_factor'] for row in db.execute("select * from unit_of_measure where auth_name = 'EPSG'")}
ARC_SECOND = math.pi / 648000
HELMERT = "select * from helmert_transformation where auth_name = 'EPSG' and rate_tx is null"
SUPERSEDED = {row[0] for row in db.execute(
    "select superseded_code from supersession where replacement_table_name = 'helmert_transformation' and same_source_target_crs")}


def short(number):
    return f'{number + 0:.12g}'


def extent(table, code):
    row = db.execute(
        """select e.* from usage u join extent e on e.auth_name = u.extent_auth_name and e.code = u.extent_code
           where object_table_name = ? and object_auth_name = 'EPSG' and object_code = ?""", (table, code)).fetchone()
    if row is None or row['west_lon'] is None:
        return '', [-180, -90, 180, 90]
    return row['name'], [row['west_lon'], row['south_lat'], row['east_lon'], row['north_lat']]


def seven_parameters(row):
    """As position vector: metres, arc seconds and parts per million."""
    move = [row[axis] * UNITS[row['translation_uom_code']] for axis in ('tx', 'ty', 'tz')]
    if row['rx'] is None:
        return move
    sign = -1 if re.search('Coordinate Frame|CF', row['method_name']) else 1
    turn = [sign * row[axis] * UNITS[row['rotation_uom_code']] for axis in ('rx', 'ry', 'rz')]
    scale = row['scale_difference'] * UNITS[row['scale_difference_uom_code']]
    if row['px'] is not None:
        # Molodensky-Badekas turns about a pivot, which comes to a further translation.
        (x, y, z), (rx, ry, rz) = (row['px'], row['py'], row['pz']), turn
        turned = [x - rz * y + ry * z, rz * x + y - rx * z, -ry * x + rx * y + z]
        move = [each + pivot - (1 + scale) * to for each, pivot, to in zip(move, (x, y, z), turned)]
    return move + [each / ARC_SECOND for each in turn] + [scale * 1e6]


HELMERTS = [row for row in db.execute(HELMERT) if row['code'] not in SUPERSEDED and row['epoch'] is None]


def steps_from(code, deprecated=False):
    """Each way to another datum, in either direction: its end, accuracy, region, parameters and own code."""
    for row in HELMERTS:
        for start, end, sign in (('source_crs_code', 'target_crs_code', 1), ('target_crs_code', 'source_crs_code', -1)):
            if row[start] == code and bool(row['deprecated']) == deprecated:
                accuracy = 999 if row['accuracy'] is None else row['accuracy']
                parameters = [sign * each for each in seven_parameters(row)]
                yield row[end], accuracy, extent('helmert_transformation', row['code'])[1], parameters, row['code']


def ways_to_wgs_84(code):
    direct = [step[1:] for step in steps_from(code) if step[0] == 4326]
    if direct:
        return direct
    # Helmert parameters are so small that two transformations in turn are their sum.
    joined = []
    for hub, accuracy, box, first, own in steps_from(code):
        onward = [step for step in steps_from(hub) if step[0] == 4326 and step[2][1] <= box[3] and step[2][3] >= box[1]]
        if onward:
            _, further, _, second, _ = min(onward, key=lambda step: step[1])
            joined.append((accuracy + further, box, [a + b for a, b in zip_longest(first, second, fillvalue=0)], own))
    return joined or [step[1:] for step in steps_from(code, deprecated=True) if step[0] == 4326]


def shifts(code):
    """A datum's shifts to WGS 84, the most accurate first, and of those the widest."""
    if code == 4326:
        return ''
    greenwich = db.execute("""select target_crs_code from other_transformation
        where method_code = 9601 and auth_name = 'EPSG' and source_crs_code = ?""", (code,)).fetchone()
    found = []
    for accuracy, box, parameters, own in ways_to_wgs_84(code) + (ways_to_wgs_84(greenwich[0]) if greenwich else []):
        west, south, east, north = box
        size = ((east - west) % 360 or 360) * (north - south)
        found.append(((accuracy, -size, -own), ','.join(map(short, [accuracy, *box, *parameters]))))
    return ' '.join(text for _, text in sorted(found))


def system(code):
    reference = osr.SpatialReference()
    try:
        reference.ImportFromEPSG(code)
        return reference, reference.ExportToWkt(['FORMAT=WKT1_GDAL', 'ADD_TOWGS84_ON_EXPORT_TO_WKT1=NO']), reference.ExportToProj4()
    except RuntimeError:
        return reference, '', ''


def place_in(table, item):
    return table.setdefault(item, len(table))


areas, patterns, geographic, projected = {}, {}, {}, []


def head(table, row):
    name, box = extent(table, row['code'])
    return [row['code'], row['name'], place_in(areas, f"{name}\t{','.join(map(short, box))}"), row['deprecated'] or '']


for row in db.execute("select * from geodetic_crs where auth_name = 'EPSG' and type = 'geographic 2D' order by code").fetchall():
    reference, wkt, proj = system(row['code'])
    if not wkt.startswith('GEOGCS') or not proj:
        continue
    aliases = db.execute("select alt_name from alias_name where table_name = 'geodetic_datum' and code = ? and source = 'ESRI'", (row['datum_code'],))
    meridian = float(reference.GetAttrValue('PRIMEM', 1))
    flattening = reference.GetInvFlattening()
    figure = f'+a={reference.GetSemiMajor()!r} +b={reference.GetSemiMinor()!r}' + (f' +rf={flattening!r}' if flattening else '') + (f' +pm={meridian!r}' if meridian else '')
    degrees = short(math.degrees(reference.GetAngularUnits()))
    geographic[row['code']] = [*head('geodetic_crs', row), figure, degrees, shifts(row['code']), '|'.join(each[0] for each in aliases), wkt]

for row in db.execute("select * from projected_crs where auth_name = 'EPSG' order by code").fetchall():
    reference, wkt, proj = system(row['code'])
    base = row['geodetic_crs_code']
    if row['code'] in MISCOMPUTED or base not in geographic or not wkt.startswith('PROJCS') or proj.split(' ')[0][6:] not in PROJECTIONS:
        continue
    tail = wkt[wkt.index('PROJECTION['):wkt.rindex(',AUTHORITY[')]
    # Web Mercator treats the ellipsoid's latitudes as a sphere's, so it keeps its own figure.
    terms = re.sub(r' \+(nadgrids=\S+|wktext|no_defs)', '', proj) if '@null' in proj or '+R=' in proj else DATUM_TERMS.sub('', proj)
    numbers = ','.join(NUMBER.findall(tail))
    projected.append([*head('projected_crs', row), base, terms, short(reference.GetLinearUnits()), place_in(patterns, NUMBER.sub('#', tail)), numbers])

version = dict(db.execute('select * from metadata').fetchall())
for name, rows in (('geographic', geographic.values()), ('projected', projected),
                   ('areas', ([n, text] for text, n in areas.items())), ('wkt-patterns', ([n, text] for text, n in patterns.items()))):
    lines = [f"# Table format 1. Derived from the EPSG Dataset {version['EPSG.VERSION']} (IOGP) by build/epsg-tables.py."]
    (FOLDER / f'{name}.tsv').write_text('\n'.join(lines + ['\t'.join(map(str, row)) for row in rows]) + '\n', encoding='utf-8')
