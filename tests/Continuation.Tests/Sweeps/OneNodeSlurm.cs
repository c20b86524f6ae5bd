using System.Diagnostics;

namespace Continuation.Tests;

/// <summary>
/// A real Slurm in namespaces of its own: its only network is a loopback device, and its daemons end when its input does.
/// </summary>
internal sealed class OneNodeSlurm : IDisposable
{
    private const string Script = """
        set -e
        cd "$1"
        export SLURM_CONF="$1/slurm.conf"
        hostname localhost
        ip link set lo up
        ip addr add 127.0.0.2/8 dev lo
        mkdir state spool
        (umask 077; head -c 1024 /dev/urandom > munge.key)
        exec >> daemons.log 2>&1
        munged -F -f --key-file="$1/munge.key" --socket="$1/munge.socket" --pid-file="$1/munge.pid" --seed-file="$1/seed" &
        until [ -S munge.socket ]; do sleep 0.05; done
        slurmctld -D -c &
        slurmd -D -N localhost &
        touch started
        read -r _
        """;

    private readonly ScratchFolder folder;
    private readonly Process daemons;
    private readonly string settings;

    /// <param name="limits">Further lines of its slurm.conf.</param>
    public OneNodeSlurm(string limits = "")
    {
        Needs.Program("slurmctld", "slurm-wlm");
        Needs.Program("munged", "munge");
        Needs.Program("ip", "iproute2");
        Needs.Namespaces();
        folder = new();
        settings = folder.Write("slurm.conf", $"""
            ClusterName=test
            SlurmctldHost=localhost(127.0.0.1)
            SlurmUser=root
            AuthType=auth/munge
            AuthInfo=socket={folder.Root}/munge.socket
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            StateSaveLocation={folder.Root}/state
            SlurmdSpoolDir={folder.Root}/spool
            SlurmctldPidFile={folder.Root}/slurmctld.pid
            SlurmdPidFile={folder.Root}/slurmd.pid
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            JobAcctGatherType=jobacct_gather/none
            MpiDefault=none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
            {limits}
            ReturnToService=2
            SlurmdParameters=config_overrides
            NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 State=UNKNOWN
            PartitionName=test Nodes=localhost Default=YES State=UP

            """);
        daemons = ToolRun.Start(
            "unshare", "--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc",
                "sh", "-c", Script, "sh", folder.Root);
        Patience.Until(() => folder.Files.Contains("started") || daemons.HasExited, Log);
        if (daemons.HasExited)
            Assert.Fail(daemons.StandardError.ReadToEnd());
        Patience.Until(() => Run("sinfo", "--noheader", "--format=%t").Output.Trim() == "idle", Log);
    }

    /// <summary>Runs a program on the login node.</summary>
    public ToolRun Run(params string[] words) =>
        ToolRun.OfProgram(["nsenter", $"--target={daemons.Id}", "--net", "--uts", "env", $"SLURM_CONF={settings}", .. words]);

    public void AwaitEmptyQueue() => Patience.Until(() => Run("squeue", "--noheader").Succeeded() == "", Log);

    public void Dispose()
    {
        daemons.StandardInput.Close();
        daemons.WaitForExit();
        daemons.Dispose();
        folder.Dispose();
    }

    private string Log() => folder.Read("daemons.log");
}
