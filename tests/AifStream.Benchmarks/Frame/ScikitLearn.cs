using System.Text.Json;

namespace AifStream.Benchmarks;

/// <summary>The baseline: Debian's <c>python3-sklearn</c>, with 100 trees of 256 on one core.</summary>
/// <param name="Version">Its version.</param>
/// <param name="FitSeconds">The quickest of several calls of <c>fit</c>.</param>
/// <param name="ScoreSeconds">The quickest of several calls of <c>score_samples</c> on all rows.</param>
internal sealed record ScikitLearn(string Version, double FitSeconds, double ScoreSeconds)
{
    /// <summary>Times it on standard normal rows.</summary>
    public static async Task<ScikitLearn> Time(int rows, int width, int fitRows, int repeats)
    {
        var script = Repository.PathOf("tests/AifStream.Benchmarks/Frame/baseline.py");
        var json = await Child.Output("/usr/bin/python3", [script, $"{rows}", $"{width}", $"{fitRows}", $"{repeats}"]);
        return JsonSerializer.Deserialize<ScikitLearn>(json) ?? throw new InvalidDataException(json);
    }
}
