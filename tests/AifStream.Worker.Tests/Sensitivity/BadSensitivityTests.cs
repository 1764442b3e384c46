using AifStream.Worker.Tests.Files;

namespace AifStream.Worker.Tests.Sensitivity;

public sealed class BadSensitivityTests : FileTest
{
    private const string Named = "--set Input:Features=f0,f1,f2";

    // One mixture holds every fault, which also shows that all are reported at once.
    private static readonly (string Part, string Message)[] Faults =
    [
        ("""{ "Covariance": [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]] }""", "Covariance: is not symmetric: [0][1]"),
        ("""{ "Covariance": [[1, 2, 0], [2, 1, 0], [0, 0, 1]] }""", "Covariance: is not positive semi-definite"),
        ("""{ "Covariance": [[1, 0], [0, 1]] }""", "Covariance: has the wrong size: 2 rows for 3 features"),
        ("""{ "Weight": -1 }""", "Weight: must not be negative"),
        ("""{ "Features": { "f1": -2 } }""", "Features:f1: must not be negative"),
        ("""{ "Features": { "f0": 0, "f1": 0, "f2": 0 } }""", "Features: every sensitivity is 0"),
        ("""{ "Directions": [{ "Vector": { "f0": 0 }, "Sensitivity": 2 }] }""", "Directions:0:Vector: is zero"),
        ("""{ "Features": { "f22": 2 } }""", "Features:f22: 'f22' is not a feature. Did you mean 'f2'?"),
    ];

    [Theory]
    [InlineData($"run {Named} --set Kafka:BootstrapServers=")]
    [InlineData($"demo in.csv --seconds 1 {Named}")]
    [InlineData($"sensitivity {Named}")]
    [InlineData($"replay in.csv {Named}")]
    [InlineData($"score in.csv {Named}")]
    [InlineData($"tune in.csv --label y {Named}")]
    public async Task Every_command_names_every_fault(string commandLine)
    {
        WriteTable();
        var parts = string.Join(',', Faults.Select(fault => fault.Part));
        Here.Write("bad.json", $$"""{ "Sensitivity": { "Mixture": [{{parts}}] } }""");

        var run = await Here.RunAsync($"{commandLine} --config bad.json");

        Assert.All(Faults, (fault, part) => run.AssertRefused($"Sensitivity:Mixture:{part}:{fault.Message}"));
    }

    [Theory]
    [InlineData("demo in.csv --seconds 1")]
    [InlineData("sensitivity in.csv")]
    [InlineData("replay in.csv")]
    [InlineData("score in.csv")]
    [InlineData("tune in.csv --label y")]
    public async Task Names_are_checked_against_a_file_s_own_columns(string commandLine)
    {
        WriteTable();

        var run = await Here.RunAsync($"{commandLine} --set Sensitivity:Features:f22=2");

        run.AssertRefused("Sensitivity:Features:f22: 'f22' is not a feature");
    }

    [Theory]
    [InlineData("score", "Features:f2=0")]
    [InlineData("replay", "Covariance=[[1,1,0],[1,1,0],[0,0,0]] --set Forest:ExtensionLevel=1")]
    public async Task A_semi_definite_matrix_is_valid_and_ignores_its_null_space(string command, string setting)
    {
        File.WriteAllLines(Here.PathOf("in.csv"), [.. Here.WriteNoise("in.csv", 400), "0,0,1000", "1000,0,0"]);

        var run = await Here.RunAsync(
            $"{command} in.csv {Brisk} --set Alerts:Quantile=0.99 --set Sensitivity:{setting}");

        Assert.Equal([false, true], run.Records[^2..].Select(record => record.GetProperty("anomaly").GetBoolean()));
    }

    private void WriteTable() => Here.Write("in.csv", "f0,f1,f2,y\n1,2,3,0\n4,5,7,1\n");
}
