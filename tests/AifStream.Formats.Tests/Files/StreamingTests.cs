using System.IO.Pipelines;
using System.Text;

namespace AifStream.Formats.Tests.Files;

public sealed class StreamingTests
{
    [Theory]
    [InlineData("a,b\n1,2\n3,", "4\n")]
    [InlineData("{\"a\":1,\"b\":2}\n{\"a\":3,", "\"b\":4}\n")]
    [InlineData("[{\"a\":1,\"b\":2},{\"a\":3,", "\"b\":4}]")]
    public async Task Rows_are_handed_on_while_the_pipe_stays_open(string first, string rest)
    {
        var pipe = new Pipe();
        await Write(pipe, first);
        using var file = RecordFile.Open("pipe", pipe.Reader.AsStream(), new());
        var rows = new RowBatch(file.Schema);

        Assert.True(file.Read(rows));
        Assert.Equal([1, 2], rows.Records.Values.ToArray());

        await Write(pipe, rest);
        Assert.True(file.Read(rows));
        Assert.Equal([3, 4], rows.Records.Values.ToArray());

        await pipe.Writer.CompleteAsync();
        Assert.False(file.Read(rows));
    }

    [Fact]
    public async Task A_pipe_longer_than_what_is_kept_loses_no_row()
    {
        const int Rows = 400_000;
        var pipe = new Pipe();
        var writing = Task.Run(
            async () =>
            {
                await Write(
                    pipe, "n,note\n" + string.Concat(Enumerable.Range(0, Rows).Select(n => $"{n},\"{"a\nb",40}\"\n")));
                await pipe.Writer.CompleteAsync();
            },
            TestContext.Current.CancellationToken);

        using var file = RecordFile.Open("pipe", pipe.Reader.AsStream(), new());

        Assert.True(file.ReadAll().Records.Values.SequenceEqual([.. Enumerable.Range(0, Rows).Select(n => (double)n)]));
        await writing;
    }

    [Fact]
    public void Steady_reading_allocates_nothing()
    {
        var text = "at,k,a,b\n" + FileText.Repeat("2026-03-01 10:14:33,\"p\"\"1\",1.5,\"2\"\nx,q,1,oops\n", 20_000);
        using var file = RecordFile.Open("data", new MemoryStream(Encoding.UTF8.GetBytes(text)), new() { Key = "k" });
        var rows = new RowBatch(file.Schema);

        Assert.Equal(0, Allocation.OfRepeating(() => file.Read(rows, 20)));
        Assert.Equal(10, rows.Records.Count);
    }

    private static async Task Write(Pipe pipe, string text) =>
        await pipe.Writer.WriteAsync(Encoding.UTF8.GetBytes(text));
}
