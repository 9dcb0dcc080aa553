using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>The beam that the front end confirmed last, and whether it is known to have that beam still.</summary>
internal sealed class LiveBeam(SteeringTables tables)
{
    private long _beamsConfirmed;

    /// <summary>
    /// Gets the beam's record for reports. It is null before the first beam, and while it cannot be formed.
    /// </summary>
    public ConfirmedBeam? Confirmed { get; private set; }

    /// <summary>
    /// Gets the confirmed words. After a reload they are those of the old tables, until new ones are latched.
    /// </summary>
    public PreparedBeam Prepared { get; private set; } = new(tables);

    /// <summary>Gets or sets what the confirmed words reach at the nulls of the beam that they stand for now.</summary>
    public ShapeReport Report { get; set; }

    /// <summary>
    /// Gets the beam that holding means, or null before the first. The guard watches it even if it cannot be formed.
    /// </summary>
    public Beam? Held { get; private set; }

    /// <summary>
    /// Gets whether the present tables can form the held beam. If not, the front end just keeps its words.
    /// </summary>
    public bool CanBeFormed => Confirmed is not null;

    /// <summary>Gets whether the front end has these words from the present tables, as far as is known.</summary>
    public bool IsInFrontEnd { get; private set; }

    /// <summary>Gets what the array does with this beam.</summary>
    public BeamMode Mode { get; private set; } = BeamMode.None;

    /// <summary>Gets what the array does if this beam stays as it is.</summary>
    public BeamMode ModeAtRest => Mode is BeamMode.World or BeamMode.Track or BeamMode.Sweep ? BeamMode.Fixed : Mode;

    /// <summary>Gets the frequency of the last beam that pointed, or null before the first.</summary>
    public double? FrequencyInUseHz { get; private set; }

    /// <summary>Gets or sets the beams that the front end may be forming in turn by itself, or null.</summary>
    public IReadOnlyList<Beam>? InSequence { get; set; }

    public bool HasWordsOf(PreparedBeam other) => IsInFrontEnd && Prepared.HasSameWords(other);

    /// <summary>Takes the words that have just been latched.</summary>
    /// <returns>A prepared beam that is free to be filled with the same tables.</returns>
    public PreparedBeam Replace(PreparedBeam latched)
    {
        var replaced = Prepared;
        Prepared = latched;
        Report = latched.Report;
        IsInFrontEnd = true;
        return replaced.Tables == latched.Tables ? replaced : new PreparedBeam(latched.Tables);
    }

    /// <summary>Counts the live words as a new beam, and not as the last one sent again.</summary>
    public void Record(in Beam beam, BeamMode mode, in ShortText id, DateTimeOffset appliedAt)
    {
        _beamsConfirmed++;
        Confirmed = new ConfirmedBeam(_beamsConfirmed, id, beam, appliedAt);
        Relabel(beam, mode);
    }

    /// <summary>
    /// Counts a beam of the controller's own. One that was only restored keeps its number and its time.
    /// </summary>
    public void RecordKept(in Beam beam, BeamMode mode, in ShortText id, DateTimeOffset appliedAt)
    {
        if (Confirmed?.Beam == beam)
            Relabel(beam, mode);
        else
            Record(beam, mode, id, appliedAt);
    }

    /// <summary>Takes note of another beam that the live words form as well.</summary>
    public void Relabel(in Beam beam, BeamMode mode)
    {
        Confirmed = Confirmed!.Value with { Beam = beam };
        Held = beam;
        Mode = mode;
        if (!beam.IsMuted)
            FrequencyInUseHz = beam.FrequencyHz;
    }

    /// <summary>Notes that nothing carries the beam on any more.</summary>
    public void StopMoving() => Mode = ModeAtRest;

    /// <summary>Notes that the front end may hold any words, as it may after a hello.</summary>
    public void MarkLost() => IsInFrontEnd = false;

    /// <summary>Keeps the beam where it is under other tables, whose words the front end has yet to get.</summary>
    public void Adopt(BeamPlanner planner)
    {
        IsInFrontEnd = false;
        if (Held is not { } held)
            return;

        if (planner.FormAgain(held) is { } reformed && Confirmed is { } confirmed)
        {
            Held = reformed;
            Confirmed = confirmed with { Beam = reformed };
            return;
        }

        Confirmed = null;
        Mode = BeamMode.None;
    }
}
