"""The five source texts, by the names that the manual, the messages and the report use."""

FORMULA_PAPER = "the 1:1 formula paper"
FLEK_REVIEW = "Flek's review"
CONTACT_LINE_PAPER = "the contact-line paper"
WEBER_PAPER = "the Weber-method paper"
RELIEF_PAPER = "the relief paper"

SUBJECTS = {
    FORMULA_PAPER: "An empirical formula for the meshing stiffness of 1:1 spur gears, regressed "
    "from ANSYS solutions",
    FLEK_REVIEW: "J. Flek, Determination of Gear Mesh Stiffness, encyclopedia.pub: the ISO and "
    "energy methods",
    CONTACT_LINE_PAPER: "Mesh stiffness and contact-line length of helical gears, from a 3D "
    "flexibility matrix",
    WEBER_PAPER: "Tooth deformation of spur gears by Weber's energy method",
    RELIEF_PAPER: "A slicing model of helical gears with profile modification",
}


def opening(name: str) -> str:
    """The name as it opens a sentence."""
    return name[0].upper() + name[1:]
