namespace BeamController.Synthesis;

/// <summary>Says what the <see cref="Refiner"/> may change.</summary>
public enum RefinementFreedom
{
    /// <summary>Both the positions and the amplitudes may change.</summary>
    Both,

    /// <summary>Only the positions may change. The two outermost elements of a line stay where they are.</summary>
    Positions,

    /// <summary>Only the amplitudes may change. They stay between the least and the greatest at the start.</summary>
    Amplitudes,
}
