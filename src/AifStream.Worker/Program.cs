using System.CommandLine;
using AifStream.Worker;
using AifStream.Worker.Files;

return await CommandRunner.RunAsync(
    new RootCommand("Finds anomalies in Kafka streams and files with an Anisotropic Isolation Forest.")
    {
        ReplayCommand.Create(),
        ScoreCommand.Create(),
    },
    args);
