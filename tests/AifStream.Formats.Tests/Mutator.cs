namespace AifStream.Formats.Tests;

/// <summary>Damages bytes, the same way for the same seed.</summary>
internal sealed class Mutator(int seed)
{
    private static readonly byte[][] Pieces =
    [
        .. "\"|{|}|[|]|,|;|:|\\|\\u|\\ud800|\n|\r|\t| |-|e|.|NaN|null|1e999|99999999999999999999|/|T|\0".Split('|')
            .Select(System.Text.Encoding.UTF8.GetBytes),
        [0xFF], [0xC2], [0xE2, 0x80], [0xFE, 0xFF, 0xFF, 0xFF, 0x0F],
    ];

    private readonly Random _random = new(seed);

    public byte[] Mutate(byte[] original)
    {
        var bytes = original;
        for (var changes = _random.Next(1, 4); changes > 0 && bytes.Length > 0; changes--)
        {
            var at = _random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + _random.Next(1, 12));
            bytes = _random.Next(10) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                < 6 => [.. bytes[..at], (byte)_random.Next(256), .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], .. Pieces[_random.Next(Pieces.Length)], .. bytes[at..]],
            };
        }

        return bytes;
    }
}
