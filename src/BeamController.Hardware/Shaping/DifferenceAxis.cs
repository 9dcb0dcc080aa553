namespace BeamController.Hardware;

/// <summary>Says across which of the array's axes a monopulse difference beam is split.</summary>
public enum DifferenceAxis
{
    /// <summary>The half toward -x is inverted, so the two lobes lie side by side along u.</summary>
    X,

    /// <summary>The half toward -y is inverted, so the two lobes lie side by side along v.</summary>
    Y,
}
