using BeamController.Arrays;

namespace BeamController.Synthesis;

/// <summary>Bounds the field's magnitude toward one direction, by a share of the ceiling plus a constant.</summary>
internal readonly record struct FieldBound(Direction Direction, double CeilingShare, double Constant)
{
    /// <summary>Returns the bound of an ordinary side lobe, which is the ceiling itself.</summary>
    public static FieldBound UnderCeiling(Direction direction) => new(direction, CeilingShare: 1, Constant: 0);

    /// <summary>Returns the bound in a trough.</summary>
    public static FieldBound InTrough(Direction direction, double levelDb, bool isRelativeToBeam)
    {
        // The main beam's field is 1 in the gain form, so a level relative to it is a constant.
        var level = Units.DbToAmplitude(levelDb);
        return isRelativeToBeam
            ? new FieldBound(direction, CeilingShare: 0, Constant: level)
            : new FieldBound(direction, CeilingShare: level, Constant: 0);
    }
}
