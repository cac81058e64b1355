"""An independent method for a smooth tunnel: the sum over the antenna's mirror images.

It shares no code with the product, and uses no modes.
"""

import numpy as np


def _images(size, source, receiver, most):
    order = np.arange(-most, most + 1)
    return order * size + np.where(order % 2, size - source, source) - receiver, np.abs(order)


def _fresnel(cosine, permittivity, field_into_wall):
    inside = np.sqrt(permittivity - 1 + cosine**2)
    outside = cosine * permittivity if field_into_wall else cosine
    return (outside - inside) / (outside + inside)


def image_rays(width, height, wavelength, permittivity, polarization, tx, rx, distance, most=70):
    """The complex amplitude of every ray. Antennas are (offset from the centreline, height)."""
    x, rib_bounces = _images(width, width / 2 + tx[0], width / 2 + rx[0], most)
    y, roof_bounces = _images(height, tx[1], rx[1], most)
    x, rib_bounces = x[:, None], rib_bounces[:, None]
    length = np.sqrt(x**2 + y**2 + distance**2)
    ribs = _fresnel(np.abs(x) / length, permittivity, polarization == "h") ** rib_bounces
    roof = _fresnel(np.abs(y) / length, permittivity, polarization == "v") ** roof_bounces
    return wavelength / (4 * np.pi * length) * ribs * roof * np.exp(-2j * np.pi * length / wavelength)


def image_sum_db(*tunnel, distances):
    return np.array([20 * np.log10(abs(image_rays(*tunnel, z).sum())) for z in distances])


def image_power_db(*tunnel, distances):
    return np.array([10 * np.log10((abs(image_rays(*tunnel, z)) ** 2).sum()) for z in distances])
