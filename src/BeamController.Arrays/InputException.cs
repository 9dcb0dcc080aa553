namespace BeamController.Arrays;

/// <summary>A fault in what the user supplied. The message is meant for the user: it names the place and the remedy.</summary>
public sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
