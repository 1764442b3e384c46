using System.Text.Json;
using AifStream.Tests;
using AifStream.Worker.Tests.Files;

namespace AifStream.Worker.Tests.Sensitivity;

public sealed class SensitivityCommandTests : FileTest
{
    private const string Space = "sensitivity --set Input:Features=x,y,z";

    [Fact]
    public async Task Json_holds_alpha_and_tau_for_all_that_is_set_or_asked()
    {
        var run = await Here.RunAsync(
            $$"""{{Space}} --set Sensitivity:Directions=[{"Vector":{"x":1,"y":-1},"Sensitivity":4}] """
            + "--direction x,y --cone 0 --subspace z --json");

        var json = JsonElement.Parse(run.Text);
        Assert.Equal([0.7289, 0.7289, 0.25], Numbers("features", "alpha"));
        Assert.Equal([1, 0.25, 0.25], Numbers("principalDirections", "alpha"));
        Assert.Equal([1, 0.25], Numbers("directions", "alpha"));
        Assert.Equal([0.25, 0.25], Numbers("regions", "tau")[1..]);
        Assert.InRange(Numbers("regions", "standardError")[0], 0.0001, 0.002);
        Assert.Equal("", run.Log);

        double[] Numbers(string list, string field) =>
            [.. json.GetProperty(list).EnumerateArray()
                .Select(item => Math.Round(item.GetProperty(field).GetDouble(), 4))];
    }

    [Fact]
    public async Task A_file_names_the_features_and_their_names_stay_text()
    {
        Here.Write("in.csv", "[red]a,\"b,c=d\",e\u001b[2J\n1,2,3\n4,5,6\n");

        var run = await Here.RunAsync(
            "sensitivity in.csv --set Sensitivity:Features:[red]a=2 --direction b,c=d=3,[red]a=-4");

        Assert.Matches(@"\[red\]a +. 1\.0000", run.Text);
        Assert.Matches(@"-0\.80 \[red\]a \+0\.60 b,c=d +. 0\.8544", run.Text);
        Assert.DoesNotContain('\u001b', run.Text);
    }

    [Theory]
    [InlineData("sensitivity", "Input:Features: is not set")]
    [InlineData(Space + " --direction x=0", "--direction: 'x=0' is zero")]
    [InlineData(Space + " --direction x=NaN", "'x=NaN' is not of the form name=weight")]
    [InlineData(Space + " --direction x=1,yy=2", "'yy' is not a feature. Did you mean 'y'?")]
    [InlineData(Space + " --subspace ,", "--subspace: needs at least one feature")]
    [InlineData(Space + " --cone 10", "--cone: needs a --direction")]
    [InlineData(Space + " --direction x --cone 91", "--cone: must be from 0 to 90")]
    public async Task A_question_that_has_no_answer_is_refused(string commandLine, string cause) =>
        (await Here.RunAsync(commandLine)).AssertRefused(cause);

    [Fact]
    public async Task The_warning_goes_to_the_log()
    {
        var names = string.Join(',', Noise.Features(50));

        var run = await Here.RunAsync($"sensitivity --set Input:Features={names} --set Sensitivity:Features:f7=2");

        Assert.Contains("f49", run.Text);
        Assert.Matches("^warning: .* sensitivity to f7: .*Forest:ExtensionLevel=4,", run.Log);
    }
}
