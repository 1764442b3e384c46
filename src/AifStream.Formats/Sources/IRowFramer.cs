namespace AifStream.Formats;

/// <summary>Finds where a format's rows start and end.</summary>
internal interface IRowFramer
{
    /// <summary>Finds the first row in <paramref name="text"/>.</summary>
    /// <param name="text">Text that starts where the last row ended.</param>
    /// <param name="isFinal">Whether no more text follows.</param>
    /// <param name="row">The row; empty if the bytes taken hold none.</param>
    /// <returns>How many bytes to take; 0 if more text is needed.</returns>
    int Frame(ReadOnlySpan<byte> text, bool isFinal, out ReadOnlySpan<byte> row);

    /// <summary>Hears that the text has ended, and throws if it may not end here.</summary>
    void End()
    {
    }
}
