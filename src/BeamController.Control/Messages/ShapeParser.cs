using System.Text.Json;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>Reads a command's nulls and its difference axis.</summary>
internal static class ShapeParser
{
    public const string ExpectedAxis = "an axis of the array. Known here: x, y";

    private const string NotOneDirection =
        "Give exactly one of: angleDeg; thetaDeg with phiDeg; u with v; azimuthDeg with elevationDeg; or target.";

    public static void ReadDifference(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        var isText = message.Json.TokenType == JsonTokenType.String;
        if (isText && message.Json.ValueTextEquals("x"u8))
            draft.Command.Aim.Shape.Difference = DifferenceAxis.X;
        else if (isText && message.Json.ValueTextEquals("y"u8))
            draft.Command.Aim.Shape.Difference = DifferenceAxis.Y;
        else
            message.Refuse(field, ExpectedAxis, ref draft);
    }

    public static void ReadNulls(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        const string Expected = "a list of directions, such as [{\"angleDeg\": 20}]";
        if (!message.Expect(field, JsonTokenType.StartArray, Expected, ref draft))
            return;

        while (message.Json.Read() && message.Json.TokenType != JsonTokenType.EndArray)
        {
            if (!message.Expect(field, JsonTokenType.StartObject, Expected, ref draft))
                continue;
            if (draft.Error is not null)
            {
                message.Json.Skip();
                continue;
            }

            var spot = default(CommandDraft);
            message.ReadMembers(FieldTable.OfNull, ref spot);
            AddNull(ref spot, ref draft);
        }

        // A client that always sends its list of nulls must be able to mute while that is empty.
        if (draft.Command.Aim.Shape.Nulls.Count == 0)
            draft.MarkAbsent(field);
    }

    /// <summary>
    /// Completes a null as if it were a command, and adds it to a command, whose fault its fault becomes.
    /// </summary>
    public static void AddNull(ref CommandDraft spot, ref CommandDraft draft)
    {
        ref var nulls = ref draft.Command.Aim.Shape.Nulls;
        if (nulls.Count == BeamShape.MostNulls)
        {
            draft.Fail(ErrorCodes.BadValue, Invariant($"A beam may have at most {BeamShape.MostNulls} nulls."));
            return;
        }

        PointingRules.Complete(ref spot, NotOneDirection);
        if (spot.Error is { } error)
            draft.Fail(error.Code, Invariant($"nulls[{nulls.Count}]: {error.Message}"));
        nulls.Add(
            new NullAim(
                spot.Command.Aim.Kind,
                spot.Command.Aim.Vector,
                spot[Field.WidthDeg],
                spot.IsTrue(Field.Optional)
            )
        );
    }
}
