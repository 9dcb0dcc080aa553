using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace BeamController.Control;

/// <summary>
/// The fields that one message gave, gathered without allocating. Only the first fault is kept, and reading goes on
/// after it, so that the result can still carry the command's id.
/// </summary>
internal struct CommandDraft
{
    /// <summary>Takes the values that are no numbers, and is completed by <see cref="PointingRules"/>.</summary>
    public SteerCommand Command;

    /// <summary>The points of the sweep that is being read.</summary>
    public List<Aim>? SweepPoints;

    /// <summary>Lends the room for the user's own weights or words. Without it, the room is allocated.</summary>
    public GivenBeamPool? GivenBeams;

    [SuppressMessage("Sonar", "S3459", Justification = "The rule does not know inline arrays.")]
    private Numbers _numbers;

    public FieldSet Present { get; private set; }

    public CommandError? Error { get; private set; }

    /// <summary>Returns a field's number, or 0 if it was left out.</summary>
    public readonly double this[Field field] => _numbers[(int)field];

    public readonly bool Has(Field field) => Present.Contains(field);

    public readonly double? Optional(Field field) => Has(field) ? this[field] : null;

    public readonly bool IsTrue(Field field) => this[field] != 0;

    public void MarkAbsent(Field field) => Present = Present.Except(FieldSet.Of(field));

    public void MarkPresent(Field field) => Present = Present.With(field);

    public void Set(Field field, bool value) => Set(field, value ? 1 : 0);

    public void Set(Field field, double number)
    {
        MarkPresent(field);
        if (double.IsFinite(number))
            _numbers[(int)field] = number;
        else
            Refuse(field, "a finite number");
    }

    public void Fail(string code, string message) => Error ??= new CommandError(code, message);

    /// <summary>Notes that a field's value is wrong.</summary>
    /// <param name="expected">What the value must be, to follow the words "must be".</param>
    public void Refuse(Field field, string expected) =>
        Fail(ErrorCodes.BadValue, $"{field.Name()} must be {expected}.");

    /// <summary>
    /// Checks every number that is present against its limits. A list's are checked as they are read.
    /// </summary>
    public void CheckRanges()
    {
        foreach (var field in Present)
        {
            var row = FieldTable.Row(field);
            var number = this[field];
            if (number < row.Least || number > row.Most)
            {
                var limits = Invariant($"It must lie between {row.Least:G6} and {row.Most:G6}.");
                Fail(ErrorCodes.BadValue, Invariant($"{row.Name} is {number}. {limits}"));
            }
        }
    }

    [InlineArray(FieldSet.Capacity)]
    private struct Numbers
    {
        [SuppressMessage("Sonar", "S1144", Justification = "The rule does not know inline arrays.")]
        private double _first;
    }
}
