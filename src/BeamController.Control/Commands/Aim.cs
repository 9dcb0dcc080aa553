using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>Where a command wants the beam, which may depend on the time and on the platform's pose.</summary>
internal struct Aim
{
    public AimKind Kind;

    /// <summary>
    /// For a direction, a unit vector in the array's frame or in east, north and up. For a target, its Earth-centred
    /// position.
    /// </summary>
    public Vector3D Vector;

    /// <summary>How a direction moves on from <see cref="Vector"/>.</summary>
    public PolarMotion Motion;

    /// <summary>How a target moves on from <see cref="Vector"/>, in Earth-centred axes.</summary>
    public Vector3D VelocityMPerS;

    /// <summary>When a moving aim was at <see cref="Vector"/>.</summary>
    public DateTimeOffset? MeasuredAt;

    /// <summary>The frequency to steer at, or null for the design's.</summary>
    public double? FrequencyHz;

    /// <summary>
    /// Whether the frequency is the one in use, which need not lie in the band that commands are held to.
    /// </summary>
    public bool IsAtFrequencyInUse;

    /// <summary>The name of the stored set, if the aim is one.</summary>
    public ShortText BeamName;

    /// <summary>The family of stored sets in which a direction is looked up, or empty for the design's first.</summary>
    public ShortText View;

    /// <summary>The taper, the split and the nulls of a beam toward a direction.</summary>
    public WantedShape Shape;

    /// <summary>
    /// The user's own weights or words. <see cref="Vector"/> is zero unless they say where they point.
    /// </summary>
    public GivenBeam? Given;

    public static Aim Park => new() { Kind = AimKind.Park };

    public static Aim Mute => new() { Kind = AimKind.Mute };

    public readonly bool IsDirection => Kind is AimKind.Array or AimKind.Bearing or AimKind.Target;

    public readonly bool IsWorldFixed => Kind is AimKind.Bearing or AimKind.Target;

    public readonly bool DependsOnPose => IsWorldFixed || Shape.HasWorldFixedNull;

    public readonly bool IsMoving => Motion.IsMoving || VelocityMPerS != default;

    public static Aim Toward(Direction direction) => new() { Vector = direction.Unit };

    public static Aim AtStored(string name) => new() { Kind = AimKind.Stored, BeamName = ShortText.From(name) };

    /// <summary>Makes the aim a direction in this frame, which moves if the angles have rates.</summary>
    public void PointAlong(AimKind frame, PolarMotion motion)
    {
        Kind = frame;
        Motion = motion;
        Vector = motion.Start;
    }

    /// <summary>Returns this aim at the frequency of another.</summary>
    public readonly Aim AtFrequencyOf(in Aim other) =>
        this with
        {
            FrequencyHz = other.FrequencyHz,
            IsAtFrequencyInUse = other.IsAtFrequencyInUse,
        };

    /// <summary>Returns <see cref="Vector"/> as it is so long after it was measured.</summary>
    public readonly Vector3D After(double seconds) =>
        Motion.IsMoving ? Motion.After(seconds) : Vector + seconds * VelocityMPerS;

    /// <summary>Stops the aim where it is so long after it was measured.</summary>
    public void Freeze(double seconds)
    {
        Vector = After(seconds);
        Motion = default;
        VelocityMPerS = default;
    }
}
