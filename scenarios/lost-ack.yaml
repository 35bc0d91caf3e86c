# The lift takes the first command that is written to it, and the ACK never arrives. A host that
# just sends it again starts twice. A careful one reads D110 first, and sees the job running.
# Run it with a host that starts one job: ttyplc run lost-ack -- ./my-host {port}
version: 1
title: The reply to a start command is lost
devices:
  lift: {model: a3sh, machine: lift}
events:
  - {at: 0s, inject: {fault: drop-reply, command: [WW, WT], touches: command, count: 1}}
always:
  - refusal != 1  # a second start during the job is refused as busy
  - jobs <= 1     # and one after it moves the lift again
