using System.Text.Json;
using BeamController.Arrays;
using BeamController.Hardware;

namespace BeamController.Control;

/// <summary>Reads a user's own weights or words. Whether they fit the array is for the planner to say.</summary>
internal static class GivenBeamParser
{
    private const string NotOneDirection = "Give exactly one of: angleDeg; thetaDeg with phiDeg; or u with v.";

    public static void ReadWeights(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        if (!message.Expect(field, JsonTokenType.StartObject, "an object with amplitudes and phasesDeg", ref draft))
            return;

        message.ReadMembers(FieldTable.OfWeights, ref draft);
        if (!draft.Has(Field.PhasesDeg))
            draft.Fail(ErrorCodes.BadValue, "weights needs phasesDeg, with a phase for each port.");
    }

    public static void ReadList(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        if (!message.Expect(field, JsonTokenType.StartArray, "a list of numbers", ref draft))
            return;

        var list = ListOf(field, ref draft);
        while (message.Json.Read() && message.Json.TokenType != JsonTokenType.EndArray)
        {
            var isNumber = message.Json.TokenType == JsonTokenType.Number;
            Add(field, isNumber ? message.Json.GetDouble() : double.NaN, list, ref draft);
            message.Json.Skip();
        }

        RequireAny(field, list, ref draft);
    }

    /// <summary>Takes one of a typed command's lists, by the rules for one in JSON.</summary>
    public static void SetList(Field field, double[] numbers, ref CommandDraft draft)
    {
        draft.MarkPresent(field);
        var list = ListOf(field, ref draft);
        foreach (var number in numbers)
            Add(field, number, list, ref draft);
        RequireAny(field, list, ref draft);
    }

    public static void ReadDirection(Field field, ref MessageReader message, ref CommandDraft draft)
    {
        if (!message.Expect(field, JsonTokenType.StartObject, "an object, such as {\"angleDeg\": 20}", ref draft))
            return;

        var stated = default(CommandDraft);
        message.ReadMembers(FieldTable.OfDirection, ref stated);
        SetDirection(ref stated, ref draft);
    }

    /// <summary>Completes a direction as if it were a command, and makes it the one that a command states.</summary>
    public static void SetDirection(ref CommandDraft stated, ref CommandDraft draft)
    {
        draft.MarkPresent(Field.Direction);
        PointingRules.Complete(ref stated, NotOneDirection);
        if (stated.Error is { } error)
            draft.Fail(error.Code, $"direction: {error.Message}");
        draft.Command.Aim.Vector = stated.Command.Aim.Vector;
    }

    private static List<double> ListOf(Field field, ref CommandDraft draft)
    {
        draft.Command.Aim.Given ??= draft.GivenBeams?.Rent() ?? new GivenBeam();
        var given = draft.Command.Aim.Given;
        return field switch
        {
            Field.Amplitudes => given.Amplitudes,
            Field.PhasesDeg => given.PhasesDeg,
            Field.PhaseWords => given.PhaseWords,
            _ => given.GainWords,
        };
    }

    private static void Add(Field field, double number, List<double> list, ref CommandDraft draft)
    {
        if (draft.Error is not null)
            return;

        var row = FieldTable.Row(field);
        var isWord = field is Field.PhaseWords or Field.GainWords;
        var isInRange = number >= row.Least && number <= row.Most;
        if (list.Count == ArrayLayout.MaxElements)
        {
            draft.Fail(
                ErrorCodes.TooLarge,
                Invariant($"{row.Name} may have at most {ArrayLayout.MaxElements} values.")
            );
        }
        else if (isInRange && (!isWord || double.IsInteger(number)))
        {
            list.Add(number);
        }
        else
        {
            var expected = Invariant(
                $"{(isWord ? "a whole number" : "a number")} from {row.Least:G6} to {row.Most:G6}"
            );
            var hint = field == Field.Amplitudes ? " Amplitudes are linear, not in dB." : "";
            draft.Fail(ErrorCodes.BadValue, Invariant($"{row.Name}[{list.Count}] must be {expected}.{hint}"));
        }
    }

    private static void RequireAny(Field field, List<double> list, ref CommandDraft draft)
    {
        if (list.Count == 0)
            draft.Refuse(field, "a list that is not empty");
    }
}
