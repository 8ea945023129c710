#!/usr/bin/env python3
"""Holds the regional means that examples/plot_maps.py prints to within a factor of 2 of the C baseline's."""
import sys

BASELINE = {
    "finmarchicus": {"Norwegian Sea": 14600, "Irminger Sea": 19200, "Labrador Sea": 20300, "Scotian Shelf": 20400,
                     "northern North Sea": 22500},
    "helgolandicus": {"Norwegian Sea": 8800, "northern North Sea": 22700, "Channel and Celtic Sea": 20200,
                      "Biscay": 5200},
}


def read_means(lines):
    """By species and region."""
    means = {}
    for line in lines:
        if line.startswith(" "):
            region, value = line.strip().rsplit(maxsplit=1)
            means[species, region] = float(value)
        else:
            species = line.strip()
    return means


def main():
    means = read_means(sys.stdin)
    ratios = {(species, region): means[species, region] / expected
              for species, regions in BASELINE.items() for region, expected in regions.items()}
    for (species, region), ratio in ratios.items():
        print(f"{species}, {region}: {ratio:.2f} times the baseline")
    sys.exit(0 if all(0.5 <= ratio <= 2 for ratio in ratios.values()) else "A regional mean is out by more than a factor of 2.")


if __name__ == "__main__":
    main()
