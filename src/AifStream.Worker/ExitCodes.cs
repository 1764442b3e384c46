namespace AifStream.Worker;

/// <summary>What the process tells the script that started it.</summary>
internal static class ExitCodes
{
    public const int Done = 0;

    /// <summary>Failed while running.</summary>
    public const int Failed = 1;

    /// <summary>Bad usage, settings or file: running it again as it is cannot help.</summary>
    public const int Refused = 2;
}
