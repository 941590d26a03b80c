"""How each step of the slope-deflection method is done."""

# {sense} is the problem's positive sense; {left} and {right} are the signs that it gives a sagging load.
HOW_TO = {
    "fem": (
        "Clamp both ends of the member and add up the moments from each load across it. With {sense} "
        "positive, a downward load gives {left} at the left end and {right} at the right. "
        "If you use the 3EI/L equation, subtract half of the pinned end's value."
    ),
    "kinematics": (
        "Sketch the structure with its joints moved and its members drawn straight. For each member, "
        "ψ = Δ/L, where Δ is how far one end has moved across the member relative to the other. "
        "It is positive when that straight line has turned {sense}."
    ),
    "member": (
        "The rotation at the moment's own end counts twice, and I, L and ψ are the member's own. "
        "If the far end is a pin you may instead use M_near = (3EI/L)(θ_near − ψ) + FEM_near − FEM_far/2, "
        "adding half of any known moment at the pin."
    ),
    "equilibrium": (
        "At each joint that turns, the end moments of all its members add up to the {sense} couple applied "
        "there."
    ),
    "displacement": (
        "Put the member equations into the equilibrium equations, collect the terms in each unknown, and "
        "solve them together. Then put your values back into every equation as a check."
    ),
    "moment": (
        "Put the rotations and sways into each member equation. End moments act on the member and are "
        "positive {sense}, at both ends. As a check, they must balance at every joint."
    ),
    "diagram": (
        "Start from the end shear and let it fall by each load that you pass. The moment changes by the area "
        "under the shear diagram, jumps at a couple, and peaks where the shear is zero. Sagging is positive, "
        "so a clockwise end moment is positive at the member's first end and negative at its last."
    ),
    "force": (
        "Draw each member with its loads and end moments, and take moments about one end to find the shear "
        "at the other. A reaction balances the shears of all the members at its support, and any load there."
    ),
}

# What a student can write to tell apart two slips that give the same answers.
TO_SHOW = {
    "fem": "the fixed-end moments of {}",
    "kinematics": "the chord rotation of {}",
    "member": "the member equations of {}",
    "equilibrium": "the equilibrium equation for {}",
}
