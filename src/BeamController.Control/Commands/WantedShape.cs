using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>What a command wants of a beam besides its direction. The default is the design's plain pencil.</summary>
internal struct WantedShape
{
    /// <summary>The taper's name, or empty for the design's taper.</summary>
    public ShortText TaperName;

    public DifferenceAxis? Difference;

    public NullList<NullAim> Nulls;

    /// <summary>
    /// Whether the beam goes on without a null that lies in its main lobe. A beam that has gone live does, so that a
    /// track can pass an interferer.
    /// </summary>
    public bool MayDropNulls;

    public readonly bool IsPlain => TaperName.IsEmpty && !IsSearched;

    public readonly bool IsSearched => Nulls.Count > 0 || Difference is not null;

    public readonly bool HasWorldFixedNull
    {
        get
        {
            foreach (ref readonly var aim in Nulls.Items)
            {
                if (aim.Kind != AimKind.Array)
                    return true;
            }

            return false;
        }
    }
}
