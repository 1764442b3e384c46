using System.Text;
using AifStream.Tests;

namespace AifStream.Worker.Tests.Files;

public sealed class CommandLineTests : FileTest
{
    [Theory]
    [InlineData("score")]
    [InlineData("replay")]
    public async Task Each_row_gives_one_record_in_order_and_all_else_goes_to_the_log(string command)
    {
        var run = await Here.RunAsync(
            $"{command} - --label y --set Window:WarmUp=2", "a,y\n1,0\n2,0\n\noops,0\n1.5,0\n90,1\n");

        Assert.Equal(["1", "2", "3", "4", "5"], run.Column("id"));
        Assert.Equal(["rejected", "scored", "scored"], run.Column("status")[2..]);
        Assert.Contains("'a' holds text", run.Records[2].GetProperty("reason").GetString());
        Assert.Contains("Features (1): 'a'.", run.Log);
        Assert.Contains("The first rejected row is 3.", run.Log);
        Assert.Contains("ROC AUC", run.Log);
    }

    [Theory]
    [InlineData("replay missing.csv", "no such file")]
    [InlineData("replay in.csv --set Input:Features=f0,f11", "Did you mean 'f1'?")]
    [InlineData("replay in.csv --set Window:Duration=1h", "Set Input:Timestamp")]
    [InlineData("replay in.csv --alerts no/such/folder", "its folder does not exist")]
    [InlineData("replay in.csv --alerts out --save-state out", "both name 'out'")]
    [InlineData("score in.csv --model in.csv", "--model: cannot use 'in.csv'")]
    public async Task What_cannot_work_is_refused_before_any_output(string commandLine, string cause)
    {
        Here.WriteNoise("in.csv", 10);
        (await Here.RunAsync(commandLine)).AssertRefused(cause);
    }

    [Theory]
    [InlineData("score")]
    [InlineData("replay")]
    public async Task A_file_with_no_usable_row_exits_2(string command)
    {
        var run = await Here.RunAsync($"{command} - --set Input:Features=a,b", "a,b\n1,x\n2,y\n");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains("no usable row. The commonest reason: feature 'b' holds text", run.Log);
    }

    [Theory]
    [InlineData("replay in.csv --alerts ./in.csv")]
    [InlineData("replay in.csv --save-state link.csv")]
    [InlineData("score - --train link.csv --save-model in.csv")]
    public async Task An_output_never_replaces_an_input(string commandLine)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a link needs rights on Windows.");
        Here.WriteNoise("in.csv", 10);
        File.CreateSymbolicLink(Here.PathOf("link.csv"), "in.csv");
        var before = Here.Read("in.csv");

        (await Here.RunAsync(commandLine)).AssertRefused("is an input");
        Assert.Equal(before, Here.Read("in.csv"));
    }

    [Fact]
    public async Task Replay_warns_of_rows_that_run_backwards()
    {
        var rows = Enumerable.Range(0, 200).Select(row => $"{1_772_360_000 - row},{row % 7}\n");

        Assert.Contains("newest to oldest", (await Here.RunAsync("replay -", $"time,a\n{string.Concat(rows)}")).Log);
    }

    [Fact]
    public async Task Replay_answers_a_pipe_as_it_goes_and_ends_quietly_when_its_reader_does()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The console hides a closed pipe on Windows.");
        var (process, cancel) = (Here.Start("replay -"), TestContext.Current.CancellationToken);
        var log = process.StandardError.ReadToEndAsync(cancel);

        await process.StandardInput.WriteAsync("a,b\n1,2\n");
        Assert.StartsWith("""{"id":"1",""", await process.StandardOutput.ReadLineAsync(cancel));
        process.StandardOutput.Close();
        await process.StandardInput.WriteAsync("3,4\n");

        Assert.Equal(0, await Workspace.ExitOfAsync(process));
        Assert.DoesNotContain("error", await log);
    }

    [Fact]
    public async Task Replay_needs_less_memory_than_its_input()
    {
        const int Rows = 300_000;
        Here.Environment["DOTNET_GCHeapHardLimit"] = $"{48 << 20:x}";
        var note = new string('x', 200);
        File.WriteAllLines(Here.PathOf("in.csv"), Enumerable.Range(0, Rows).Select(row => $"{row % 97},{note}"));

        var run = await Here.RunAsync("replay in.csv --set Forest:Trees=1 --set Processing:Threads=2");

        Assert.Equal(Rows, run.Text.AsSpan().Count('\n'));
    }

    [Fact]
    public async Task Hostile_names_and_keys_give_valid_JSON_and_stay_distinct()
    {
        const string Name = "<script>\"x\"\ny</script>";
        byte[][] keys = [[.. "\"a\"\"b\""u8], [.. "\"a\nb\""u8], [.. "<script>é"u8], [0x61, 0xFF], [0x61, 0xFE]];
        var rows = Noise.Rows(300, 1).Append(1e6).SelectMany<double, byte>((value, row) =>
            [.. keys[row % keys.Length], .. Encoding.UTF8.GetBytes($",{value}\n")]);
        File.WriteAllBytes(
            Here.PathOf("in.csv"), [.. Encoding.UTF8.GetBytes($"k,\"{Name.Replace("\"", "\"\"")}\"\n"), .. rows]);

        var run = await Here.RunAsync(
            $"replay in.csv --alerts alerts.jsonl --report r --set Input:Key=k {Brisk}");

        Assert.Equal(["a\"b", "a\nb", "<script>é", "a\uFFFDFF", "a\uFFFDFE"], run.Column("key").Distinct());
        var alert = Outcome.ParseLines(File.ReadAllText(Here.PathOf("alerts.jsonl")))[^1];
        Assert.Equal(Name, alert.GetProperty("features")[0].GetProperty("name").GetString());
        var report = File.ReadAllText(Here.PathOf("r"));
        Assert.Contains("&lt;script&gt;", report);
        Assert.DoesNotContain("y</script>", report);
    }
}
