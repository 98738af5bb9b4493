"""Each record format, written from its layout and with none of the readers' code. Values are in gal."""

import numpy as np

G = 980.665


def shaking(count, seed=0, peak=300.0):
    """Smooth noise under an envelope, to three decimals."""
    noise = np.convolve(np.random.default_rng(seed).normal(size=count + 8), np.hanning(9), "valid")
    values = noise * np.hanning(count + 20)[10:-10]
    return np.round(values * peak / np.abs(values).max(), 3)


def wrap(values, style, per_line):
    fields = [style.format(value) for value in values]
    return "".join("".join(fields[start : start + per_line]) + "\n" for start in range(0, len(fields), per_line))


def peer(values, step, sizes="NPTS={count:7d}, DT={step:8.4f} SEC,", holds="ACCELERATION TIME SERIES IN UNITS OF G"):
    head = f"PEER NGA STRONG MOTION DATABASE RECORD\nTest, 1/16/1995, Hill (top), 90\n{holds}\n"
    return head + sizes.format(count=len(values), step=step) + "\n" + wrap(values / G, "{:15.7E}", 5)


def old_peer(values, step):
    return peer(values, step, "{count}    {step:.4f}    NPTS, DT", "ACCELERATION TIME HISTORY IN UNITS OF G. HP=0.1 Hz")


def knet(values, step, direction="N-S"):
    counts = np.round(values * 6182761 / 3920).astype(int) - 18000
    head = {
        "Origin Time": "2011/03/11 14:46:00",
        "Lat.": "38.103",
        "Long.": "142.860",
        "Depth. (km)": "24",
        "Mag.": "9.0",
        "Station Code": "TST001",
        "Station Lat.": "36.5000",
        "Station Long.": "139.2500",
        "Station Height(m)": "34",
        "Record Time": "2011/03/11 14:46:51",
        "Sampling Freq(Hz)": f"{1 / step:g}Hz",
        "Duration Time(s)": f"{len(values) * step:.9g}",
        "Dir.": direction,
        "Scale Factor": "3920(gal)/6182761",
        "Max. Acc. (gal)": f"{np.abs(values - values.mean()).max():.3f}",
        "Last Correction": "2011/03/11 14:46:36",
        "Memo.": "",
    }
    return "".join(f"{key:18}{value}\n" for key, value in head.items()) + wrap(counts, "{:8d} ", 8)


def jma(values, step, place=(36.5, 139.25)):
    head = (
        f"SITE CODE= 1A1試験町          ,38.1033,142.8600, 24,9.0\n LAT.= {place[0]:9.4f}\n LON.= {place[1]:9.4f}\n"
        f" SAMPLING RATE= {1 / step:g}Hz \n UNIT  = gal(cm/s/s) \nINITIAL TIME = 2011 03 11 14 46 30\n NS,EW,UD\n"
    )
    return head + "".join(f"{value:.3f},{-value:.3f},{2 * value:.3f}\n" for value in values)


def csmip(values, step, directions=(" 90 DEG",)):
    text = ""
    for number, direction in enumerate(directions, start=1):
        text += (
            f"CORRECTED ACCELEROGRAM   12345-S0001      CHAN  {number}: {direction}     FROM\n"
            f"STATION NO. 12345   36.500N, 120.250W     SMA-1\nTEST HILL\nCHAN  {number}: {direction}\n"
            f"PEAK ACCELERATION = {np.abs(values).max():9.3f}    CM/SEC/SEC  AT   1.000   SEC.\n"
            "    1    1    1    3    3    0\n      .041      .630    65.000\n"
        )
        for name, unit, series in (("ACCEL", "CM/SEC/SEC", values), ("VELOC", "CM/SEC", values / 10)):
            text += f"{len(values):5d} POINTS OF {name} DATA EQUALLY SPACED AT {step:.3f} SEC.  (UNITS: {unit})\n"
            text += wrap(series, "{:10.5f}", 8)
        text += f"/&  ----------  END OF DATA FOR CHANNEL  {number}  ----------\n"
    return text


def smc(values, step, kind="2 CORRECTED ACCELEROGRAM"):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15:17] = 1, len(values)
    reals[1:4] = 1 / step, 37.0, -121.9
    reals[10:12] = 36.5, -120.25
    reals[29], reals[31] = values.max(), values.min()
    head = f"{kind}\n*\nTST\n     1989  10  18\n*\nstation = Test Hill   component=    360\n" + "*\n" * 5
    head += wrap(integers, "{:10d}", 8) + wrap(reals, "{:15.7E}", 5) + "| a comment\n"
    return head + wrap(values, "{:11.4E}", 8).replace("E+0", "E+").replace("E-0", "E-")


def esm(values, step, holds="ACCELERATION"):
    head = (
        "EVENT_NAME: TEST\nEVENT_LATITUDE_DEGREE: 38.1\nEVENT_LONGITUDE_DEGREE: 23.5\nNETWORK: XX\nSTATION_CODE: TST\n"
        f"STATION_LATITUDE_DEGREE: 36.5\nSTATION_LONGITUDE_DEGREE: 22.25\nSAMPLING_INTERVAL_S: {step:.6f}\n"
        f"NDATA: {len(values)}\nSTREAM: HNE\nUNITS: cm/s^2\nPGA_CM/S^2: {np.abs(values).max():.6f}\n"
        f"DATA_TYPE: {holds}\nUSER5: \n"
    )
    return head + wrap(values, "{:.6f}", 1)


def timed(values, step):
    return "time (s),acc (gal)\n" + "".join(f"{index * step:.3f},{value:.3f}\n" for index, value in enumerate(values))


def semicolons(values, step):
    return timed(values, step).replace(",", ";").replace(".", ",")


def one_column(values, step):
    return f"# dt = {step} s, unit: gal\n" + wrap(values, "{:.3f}", 1)


def fixed_width(values, step):
    return f"dt = {step} s, unit: gal, npts = {len(values)}\n" + wrap(values, "{:8.3f}", 10)


def fortran(values, step):
    return f"dt = {step} s, unit: gal, npts = {len(values)}\n" + wrap(values, "{:14.6E}", 6).replace("E", "D")


def workbook(path, *sheets):
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for number, rows in enumerate(sheets, start=1):
        sheet = book.create_sheet(f"Sheet{number}")
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


TEXT_FORMATS = (peer, old_peer, knet, jma, csmip, smc, esm, timed, semicolons, one_column, fixed_width, fortran)
