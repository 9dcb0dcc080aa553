using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>A beam together with its own words. It is made once and filled again for each beam.</summary>
internal sealed class PreparedBeam(SteeringTables tables)
{
    public SteeringTables Tables => tables;

    public Beam Beam { get; private set; }

    /// <summary>Gets the beam's words, in port order.</summary>
    public BeamWords Words { get; } = tables.CreateWords();

    /// <summary>Gets the point that the beam is for, if it is the first beam of a sweep.</summary>
    public int SweepPoint { get; private set; }

    /// <summary>Gets or sets whether the platform or the sectors may have moved since the beam was planned.</summary>
    public bool IsPoseOutdated { get; set; }

    /// <summary>Gets what the words reach, if they were searched for nulls or a difference beam.</summary>
    public ShapeReport Report { get; private set; }

    /// <summary>Gets whether the search gave way to a mute, so that the words must not be sent.</summary>
    public bool WasInterrupted => Report.Outcome == ShapeOutcome.Interrupted;

    public void Prepare(in Beam beam, int sweepPoint = 0, SearchInterrupter? interrupter = null)
    {
        Beam = beam;
        SweepPoint = sweepPoint;
        IsPoseOutdated = false;
        Report = beam.WriteWords(tables, Words, interrupter);
    }

    /// <summary>Notes that the beam is likely to be asked for again, as a sweep's points are.</summary>
    public void MarkRecurring() => Words.Origin = Words.Origin with { Recurs = true };

    public void CopyFrom(PreparedBeam other)
    {
        Beam = other.Beam;
        SweepPoint = other.SweepPoint;
        IsPoseOutdated = other.IsPoseOutdated;
        Report = other.Report;
        other.Words.CopyTo(Words);
    }

    public bool HasSameWords(PreparedBeam other) =>
        Words.Phase.SequenceEqual(other.Words.Phase) && HasSameGainWords(other);

    public bool HasSameGainWords(PreparedBeam other) => Words.Gain.SequenceEqual(other.Words.Gain);
}
