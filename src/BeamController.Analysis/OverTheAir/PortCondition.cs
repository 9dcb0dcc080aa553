namespace BeamController.Analysis;

/// <summary>Says what the readings have shown of a port. Any but a working one gets no correction.</summary>
internal enum PortCondition
{
    Working,

    /// <summary>It adds nothing that follows its words.</summary>
    Dead,

    /// <summary>Its taper or its pattern leaves it so little signal that the noise hides it.</summary>
    TooWeak,

    /// <summary>It is switched off, or the feed network gives it nothing.</summary>
    Off,
}
