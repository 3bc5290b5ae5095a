"""What the report's quantities and criteria mean, for a reader who has not read the paper."""

RUN_FAILED = ("The step after it failed, and the program's message names the cause. With --resume, the run comes to "
              "the same step, which helps only with another --min-step-ratio. For other settings, give --overwrite.")
RESUME_FROM_CHECKPOINT = ("Unless it is still running, repeat the command with --resume, "
                          "and it goes on from checkpoint.h5.")
RESUME_WITHOUT_CHECKPOINT = ("Unless it is still running, repeat the command with --resume. "
                             "There is no checkpoint, so it computes this part again.")
RESUME_STUDY = ("Unless it is still running, repeat the command with --resume. It skips the finished families, and "
                "goes on from any checkpoint. A family that failed needs other settings.")

STUDY = ("In an unstable flow, better schemes and finer meshes need not approach one solution, but their averages can. "
         "A member is one computed flow, and a family is a list of members. The Cesàro average is the plain mean of a "
         "family's first n members, cell by cell. The mean of all of them stands for the family's limit.")

MESH_FLOOR = ("Averages over meshes have a floor. The solver's values are point values at the cells' centres, but a "
              "finer member is brought to the coarsest mesh by averaging them as if they were cell means. So the "
              "members differ even before any step is taken: in a smooth flow, by an amount that goes with the square "
              "of the coarsest cell's size, whatever the scheme's order. That part of the distances eₙ and of the "
              "energy defect says nothing about the flow. The same study with --t-end 0 shows how large it is at the "
              "start, and a finer coarsest mesh lowers it.")
MESH_FLOOR_REMINDER = "Over meshes, eₙ includes the floor that is explained at the top of this page."

INTEGRALS_INTRODUCTION = ("Each number but θ̄ is an integral over the domain for the average of all of a family's "
                          "members, averaged in turn over {samples} interval(s) of time.")

HEADINGS = {"flux": "family", "flux_a": "family", "flux_b": "other family"}
INTEGRAL_HEADINGS = {"theta": "θ̄",
                     "entropy": "entropy 𝒮",
                     "total_energy": "mean of the energies ℰ₁",
                     "mean_energy": "energy of the mean ℰ₂",
                     "energy_defect": "energy defect 𝒟",
                     "bregman": "Bregman distance 𝒥"}

INTEGRALS = {
    "Entropy 𝒮 (the column entropy)":
        "The mean of the members' entropies. Shocks and mixing raise it, and gas that crosses the boundary carries it "
        "in or out. In a cell, the entropy is "
        "ρ ln((p/p₀)/(ρ/ρ₀)^γ)/(γ−1), where ρ₀ and p₀ are the setting “reference”, or 1 without it.",
    "Mean of the energies ℰ₁ (the column total_energy)":
        "Each member's total energy is taken first, and these are then averaged.",
    "Energy of the mean ℰ₂ (the column mean_energy)":
        "Density, momentum and entropy are averaged first, and the energy is that of this one mean flow. "
        "It is never above ℰ₁.",
    "Energy defect 𝒟 (the column energy_defect)":
        "ℰ₁ − ℰ₂: the energy in the differences between the members, which the mean flow does not show. "
        "It is 0 if they agree.",
    "Bregman distance 𝒥 (the column bregman)":
        "ℰ₂ − θ̄𝒮. Up to a constant, it says how far the mean flow is from a uniform gas at rest.",
    "θ̄ (the column theta)":
        "The temperature of that gas at rest: (γ−1) times the initial energy, divided by the initial mass.",
}

CRITERIA_INTRODUCTION = ("The equations allow many limits. Each criterion is a proposal for which of them is the "
                         "physical one, and picks a family by the numbers above. They need not agree, and none of them "
                         "ranks the schemes by accuracy.")
ONE_CANDIDATE = "Each criterion picks a family by the numbers above. With one family, there is nothing to choose."
CRITERIA = {
    "greatest_entropy": ("(i) greatest entropy", "The limit that has dissipated the most."),
    "least_defect": ("(ii) least energy defect",
                     "The limit whose members agree best, which is nearest to an ordinary weak solution."),
    "greatest_defect": ("(iii) greatest energy defect",
                        "The limit whose members differ most, which is the most turbulent."),
    "least_bregman": ("(iv) least Bregman distance", "The limit that is nearest to a uniform gas at rest."),
}

AVERAGES = "Cesàro averages of the first n members. If they stop changing with n, they are near their limit."
VARIANCE = "The variance over the draws: where it is large, the flow depends on the random initial data."
TIME_AVERAGES = "The density in each cell, averaged from the start to the end time. It shows what persists in the flow."
ENERGY_DEFECT = ("The mean of the members' energies less the energy of their mean, at the end time. "
                 "It is large where the members differ.")

YOUNG_MEASURES = ("A Young measure says how likely each value is at a place, where the members do not settle on one. "
                  "It is estimated by a histogram (PDF) of the density over the cells of a small window and over the "
                  "members. One narrow peak means that they agree. A wide PDF that stops changing with n means that "
                  "the limit is a spread of values, unless the flow itself varies across the window.")

DISTANCES = ("l1_density is the integral of the absolute difference between two families' mean densities. "
             "wasserstein_window_K compares their Young measures in window K: it is how far, on average, the densities "
             "of one must be moved to give those of the other. Both are 0 for families with the same limit.")

CONVERGENCE = ("eₙ is the integral of the absolute difference between the mean density of the first n members and that "
               "of all N, at the end time. It is fitted by constant · n^−rate, so a greater rate means that the "
               "averages settle sooner. With under three members, or an eₙ of 0, there is no fit (nan).")

CONSISTENCY = ("A residual says how far a member is from satisfying the Euler equations, when they are weighted with a "
               "smooth test function and integrated over space and time. The theory of these averages needs residuals "
               "that vanish under refinement. Source terms are not counted.")
RESIDUALS = {
    "energy": "The most by which the total energy has exceeded its first value. It means something only if no gas "
              "crosses the boundary.",
    "continuity, momentum": "The error in the balance of mass, and in that of momentum.",
    "entropy": "Minus the entropy that was produced. A positive value violates the second law.",
    "least specific entropy": "The least entropy per mass in any cell at any step. It must stay bounded from below.",
}

SETTINGS = {
    "cfl, dt": "The time step, as a share of the time in which the fastest wave crosses a cell, or as a fixed length.",
    "limited_steps": "The steps in which the guards stepped in to keep the density and the pressure positive.",
    "solve_seconds": "The wall time spent on the steps, without output.",
}
