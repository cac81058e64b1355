"""Synthetic Planet/MSI files."""


def across(angle):
    """Lopsided, so that a mirrored reading shows: 9 dB down at 90°, and 13.5 at 270°."""
    return angle / 10 if angle <= 180 else min((360 - angle) * 0.15, 18)


def upward(angle):
    """Tilted 10° down."""
    return min(abs((angle - 10 + 180) % 360 - 180) / 2, 30)


def msi(gain="9 dBi", angles=range(0, 360, 10), horizontal=across, vertical=upward):
    lines = [
        "NAME Synthetic Yagi",
        "FREQUENCY 450",
        f"GAIN {gain}",
        "COMMENT Horizontal and vertical, made up",
    ]
    for name, loss in (("HORIZONTAL", horizontal), ("VERTICAL", vertical)):
        lines += [f"{name} {len(angles)}", *(f"{angle} {loss(angle % 360):.2f}" for angle in angles)]
    return "\n".join(lines) + "\n"
