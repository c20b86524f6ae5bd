using System.Text.RegularExpressions;

namespace Continuation.Tests;

public class SlurmTests
{
    [Fact]
    public void A_job_array_and_its_merge_give_the_local_result_and_only_what_is_missing_is_submitted_again()
    {
        Needs.Program("slurmctld", "slurm-wlm");
        Needs.Program("munged", "munge");
        Needs.Program("ip", "iproute2");
        Needs.Namespaces();
        using ScratchFolder scratch = new(), local = new();
        using OneNodeSlurm slurm = new();
        string model = scratch.Write("Ann's \"new\" model.ode", Rendered.Hopf);
        string folder = Path.Combine(scratch.Root, "it's \"100%j\" $HOME `of` *");
        string[] sweep = ["sweep", model, "--vary", "p=-1:1:30", "--set", "x=0.5", "--time", "50", "--y", "period"];
        string Submit(params string[] options) =>
            slurm.Run([.. ToolRun.Command, .. sweep, "--out", folder, "--slurm", "3", "--", .. options]).Succeeded();

        string[] jobs =
            [.. Regex.Matches(Submit("--hold", "--comment=Ann's own"), @"job (\d+)").Select(job => job.Groups[1].Value)];
        Assert.Equal("Ann's own\nAnn's own\n", slurm.Run("squeue", "--noheader", "--format=%k").Succeeded());
        Assert.Matches("^Still queued: 3 shards, in job .*\nThe logs", Submit());

        slurm.Run("scancel", $"{jobs[0]}_1").Succeeded();
        slurm.Run("scontrol", "release", string.Join(',', jobs)).Succeeded();
        slurm.AwaitEmptyQueue();
        string log = Directory.GetFiles(folder, "merge-*.log", SearchOption.AllDirectories).Single();
        Assert.Contains("missing: shard 1/3", File.ReadAllText(log));

        Assert.Contains("1 of 3 shards (1)", Submit());
        slurm.AwaitEmptyQueue();
        ToolRun.Of([.. sweep, "--out", local.Root]).Succeeded();
        Assert.All(local.Files, file => Assert.Equal(local.Read(file), File.ReadAllText(Path.Combine(folder, file))));
    }
}
