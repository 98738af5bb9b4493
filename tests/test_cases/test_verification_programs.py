"""`femodels verify` holds other programs' results as constants, so as to need none of them. Here they run."""

import numpy as np
import pytest

from cases.verification import foundations, records, sections
from elements.units import GAL, GRAVITY, KN, MM


def test_obspy_reads_the_knet_constants(tmp_path):
    obspy = pytest.importorskip("obspy")
    path = tmp_path / "made-up.NS"
    path.write_text(records.KNET_FILE)
    trace = obspy.read(path, format="KNET")[0]
    assert (trace.data - trace.data.mean()) * trace.stats.calib / GAL == pytest.approx(records.OBSPY_GAL, rel=1e-9)
    assert trace.stats.delta == records.OBSPY_STEP


def from_concreteproperties(rival):
    from benchmarks.rival_section import rival_section

    found = rival_section(rival.section).moment_curvature_analysis(
        n=sections.AXIAL_FORCE,
        kappa0=rival.first_curvature * MM,
        kappa_inc=rival.step * MM,
        kappa_mult=1,
        kappa_inc_max=rival.step * MM,
        progress_bar=False,
    )
    return np.array(found.kappa) / MM, np.array(found.m_xy) * MM / KN


@pytest.mark.parametrize("name", sections.RIVALS)
def test_concreteproperties_gives_the_moment_constants(name):
    pytest.importorskip("concreteproperties")
    rival = sections.RIVALS[name]
    curvatures, moments = from_concreteproperties(rival)
    assert curvatures[:-1] == pytest.approx(rival.first_curvature + rival.step * np.arange(len(moments) - 1))
    assert moments == pytest.approx(rival.moments, rel=1e-3)


def from_pystrata(layers, depth, frequencies):
    """The motion at a depth over that of the outcropping base."""
    pystrata = pytest.importorskip("pystrata")
    profile = pystrata.site.Profile(
        [
            pystrata.site.Layer(
                pystrata.site.SoilType("", layer.density * GRAVITY / 1000, None, layer.damping),
                0 if layer is layers[-1] else layer.thickness,
                layer.shear_wave_velocity,
            )
            for layer in layers
        ]
    )
    calculator, base = pystrata.propagation.LinearElasticCalculator(), profile.location("outcrop", index=-1)
    calculator(pystrata.motion.Motion(frequencies), profile, base)
    return calculator.calc_accel_tf(base, profile.location("within", depth=depth))


def test_pystrata_gives_the_transfer_constants():
    theirs = from_pystrata(foundations.LAYERS, foundations.DEPTH, foundations.FREQUENCIES)
    assert theirs == pytest.approx(foundations.PYSTRATA_TRANSFER, rel=1e-4)
