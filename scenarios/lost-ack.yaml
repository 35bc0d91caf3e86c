# The lift carries out the first command, but the ACK is lost. A host that simply repeats the
# command starts twice. A careful host first reads D110, and sees that the job is running.
# Run it with a host that starts one job: ttyplc run lost-ack -- ./my-host {port}
version: 1
title: The reply to a start command is lost
devices:
  lift: {model: a3sh, machine: lift}
events:
  - {at: 0s, inject: {fault: drop-reply, command: [WW, WT], touches: command, count: 1}}
always:
  - refusal != 1  # a second start during the job would be refused as busy
  - jobs <= 1     # a second start after the job would move the lift again
