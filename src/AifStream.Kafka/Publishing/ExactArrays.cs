namespace AifStream.Kafka;

/// <summary>
/// The client takes only whole arrays, and copies them before it returns. So one array of each length serves for ever.
/// </summary>
internal sealed class ExactArrays
{
    private readonly byte[]?[] _byLength = new byte[1024][];

    /// <summary>An array with these bytes, valid until the next call.</summary>
    public byte[] Copy(ReadOnlySpan<byte> bytes)
    {
        var array = bytes.Length < _byLength.Length
            ? _byLength[bytes.Length] ??= new byte[bytes.Length]
            : new byte[bytes.Length];
        bytes.CopyTo(array);
        return array;
    }
}
