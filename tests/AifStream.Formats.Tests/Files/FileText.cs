using System.IO.Compression;
using System.Text;

namespace AifStream.Formats.Tests.Files;

/// <summary>A whole file, read from memory.</summary>
internal sealed record FileText(RowBatch Rows, string Notes)
{
    public double[] Values => Rows.Records.Values.ToArray();

    public IReadOnlyList<string> Features => Rows.Records.Schema.Fields;

    public long[] RejectedRows => [.. Rows.Rejected.ToArray().Select(row => row.Row)];

    public string[] Keys =>
        [.. Enumerable.Range(0, Rows.Records.Count).Select(i => DisplayText.Of(Rows.Records.KeyOf(i)))];

    public static FileText Read(string text, InputOptions? options = null, string? label = null) =>
        Read(Encoding.UTF8.GetBytes(text), options, label);

    public static FileText Read(byte[] bytes, InputOptions? options = null, string? label = null)
    {
        using var file = RecordFile.Open("data", new MemoryStream(bytes), options ?? new(), label);
        return new(file.ReadAll(), string.Join('\n', file.Notes));
    }

    public static string Refusal(string text, InputOptions? options = null, string? label = null) =>
        Assert.Throws<InputException>(() => Read(text, options, label)).Message;

    public static string Repeat(string text, int times) => new StringBuilder().Insert(0, text, times).ToString();

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }
}
