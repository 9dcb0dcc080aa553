using System.CommandLine;
using System.CommandLine.Parsing;
using BeamController.Arrays;

namespace BeamController.Cli;

/// <summary>
/// An option that takes a frequency, in hertz or with a unit. Its value is null where it is not given.
/// </summary>
internal sealed class FrequencyOption : Option<double?>
{
    public FrequencyOption(string name)
        : base(name)
    {
        HelpName = "28GHz";
        CustomParser = Parse;
    }

    private double? Parse(ArgumentResult result)
    {
        var text = result.Tokens[0].Value;
        if (FrequencyText.Complaint(Name, text) is not { } complaint)
            return FrequencyText.TryParse(text);

        result.AddError(complaint);
        return null;
    }
}
