using BeamController.Arrays;

namespace BeamController.Formats;

/// <summary>
/// Settles which way the elements face, from a layout's "facing" or else from its shape and their pattern.
/// </summary>
internal static class FacingSection
{
    public const string Key = "facing";

    private const string Outward = "outward";
    private const string Boresight = "boresight";

    // A pattern looks along its z axis if it has this many times the power there that it has to the sides and behind.
    private const double LeastFrontRatio = 2;

    /// <summary>Returns the array with the normals that its layout states or implies.</summary>
    public static AntennaArray Apply(JsonField section, AntennaArray array, Action<string> warn)
    {
        var stated = section.Optional(Key);
        if (HasNormals(array.Layout) && section.Has("path"))
        {
            return stated is null
                ? array
                : throw stated.Error("the positions file gives normals already. Remove one of the two.");
        }

        var layout = stated?.Choice(Outward, Boresight) switch
        {
            Boresight => array.Layout.WithNormals(_ => Vector3D.UnitZ),
            Outward => FacingOutward(section, array.Layout) ?? throw NoRoundSurface(stated),
            _ => Implied(section, array, warn),
        };
        return layout == array.Layout ? array : new AntennaArray(layout, array.Element);
    }

    /// <summary>
    /// Warns of a saved design that is curved but holds no normals, so that all its elements face +z.
    /// </summary>
    public static void WarnOfSavedWithoutNormals(AntennaArray array, Action<string> warn)
    {
        if (IsCurved(array.Layout) && SharesPattern(array) && !HasNormals(array.Layout))
        {
            warn(
                "This design is not flat and holds no normals, so all its elements face +z. "
                    + "If they face outward, make it again from its array file."
            );
        }
    }

    private static InputException NoRoundSurface(JsonField stated) =>
        stated.Error(
            "the elements lie on no ring, sphere, or cylinder about x, y or z. "
                + "Give their normals in the columns nx, ny and nz."
        );

    private static bool HasNormals(ArrayLayout layout) => layout.Elements.Any(element => element.Normal is not null);

    private static bool IsCurved(ArrayLayout layout) => !layout.IsFlat && layout.LongAxis is null;

    private static bool SharesPattern(AntennaArray array) => !array.IsIsotropic && array.Element.IsSameForEveryElement;

    private static bool IsRing(JsonField section) =>
        section["kind"].Text.Trim().Equals("circular", StringComparison.OrdinalIgnoreCase);

    private static ArrayLayout? FacingOutward(JsonField section, ArrayLayout layout)
    {
        if (HasNormals(layout))
            return layout;

        var surface = IsRing(section) ? new RoundSurface(default, Vector3D.UnitZ) : RoundSurface.Fit(layout);
        return surface is null ? null : layout.WithNormals(surface.Outward);
    }

    private static ArrayLayout Implied(JsonField section, AntennaArray array, Action<string> warn)
    {
        var layout = array.Layout;
        var mayBeRound = IsRing(section) || section.Has("path");
        if (!mayBeRound || !SharesPattern(array))
            return layout;

        var outward = FacingOutward(section, layout);
        if (outward is not null && LooksAlongZ(array.Element))
        {
            warn(
                "The elements lie on a ring, a cylinder or a sphere, and are taken to face outward. "
                    + $"Settle it with \"{Key}\": \"{Outward}\" or \"{Boresight}\" in the layout."
            );
            return outward;
        }

        if (outward is not null)
        {
            warn(
                "The elements' pattern does not look along its z axis, so it is not turned outward. "
                    + $"Settle it with \"{Key}\": \"{Outward}\" or \"{Boresight}\" in the layout."
            );
        }
        else if (IsCurved(layout))
        {
            warn(
                "The layout is not flat, but all its elements are taken to face +z. Give their normals in "
                    + $"the columns nx, ny and nz, or settle it with \"{Key}\": \"{Boresight}\"."
            );
        }

        return layout;
    }

    /// <summary>Tells a patch, which a ring turns outward, from a monopole, which stands upright on it.</summary>
    private static bool LooksAlongZ(ElementModel element)
    {
        if (element is not PatternElement patterns)
            return true;

        (double ThetaDeg, double PhiDeg)[] others = [(90, 0), (90, 90), (90, 180), (90, 270), (180, 0)];
        var strongestOther = others.Max(angles =>
            patterns.PowerToward(Direction.FromThetaPhiDeg(angles.ThetaDeg, angles.PhiDeg))
        );
        return patterns.PowerToward(Direction.Boresight) > LeastFrontRatio * strongestOther;
    }
}
