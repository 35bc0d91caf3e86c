// The reply to each frame that a port has taken.

#include <algorithm>
#include <utility>

#include "base/notation.hpp"
#include "base/text.hpp"
#include "devices/omron/protocols/host_link.hpp"

namespace ttyplc::omron {
namespace {

/// What a reply repeats of a first frame: the @, the node and the header.
std::string head_of(std::string_view request) {
  const Command* command = find_command(request.substr(std::min(request.size(), address_width)));
  return std::string(request.substr(
      0, address_width + (command != nullptr ? command->header.size() : header_width)));
}

std::string help_for(const RequestSummary& summary) {
  const Command* command = find_command(summary.command);
  return command == nullptr ? "" : std::string(command->help);
}

}  // namespace

RequestSummary HostLink::summary() const {
  if (!request_.ends_with('\r')) return {};
  const std::string_view body = FrameParts(request_).body;
  if (split_command_ != nullptr) return service_.summarize({*split_command_, body, false});

  // The <CR> that asks for more of a reply counts as the command that began the exchange.
  const bool continues = !frames_to_send_.empty();
  const std::string_view head = continues ? reply_head_ : body;
  const Command* command = find_command(head.substr(std::min(head.size(), address_width)));
  if (command == nullptr) return {};
  if (continues) return {.command = command->header};
  return service_.summarize({*command, body.substr(address_width + command->header.size()), true});
}

Exchange HostLink::discard() {
  has_request_ = is_answering_ = false;
  return {.request = request_, .meaning = help_for(summary())};
}

Exchange HostLink::take_message() {
  const std::string data = port_.buffers.begin_sending();
  std::string body = fmt::format("@{:02}EX", setup_.node);
  for (const char byte : data) body += hex(static_cast<unsigned char>(byte), 2);
  return {.reply = seal(body), .result = "TXD: the program sends " + counted(data.size(), "byte")};
}

std::optional<Exchange> HostLink::refuse(unsigned code) {
  const EndCodeFacts* facts = find_end_code(code);
  if (facts == nullptr) return std::nullopt;
  later_frame_.clear();
  if (!is_in_long_exchange()) reply_head_ = head_of(request_);
  Exchange exchange{.request = request_, .meaning = help_for(summary())};
  send_refusal(exchange, {facts->code, std::string(facts->cause)});
  return exchange;
}

Exchange HostLink::serve() {
  Exchange exchange{.outcome = Outcome::served, .request = request_};
  later_frame_.clear();
  if (!frames_to_send_.empty()) {
    continue_reply(exchange);
  } else if (split_command_ != nullptr) {
    serve_later_frame(exchange);
  } else if (request_.starts_with('@')) {
    serve_first_frame(exchange);
  } else {
    exchange.outcome = Outcome::silent;
    exchange.result = "the port was reset in the middle of this exchange";
  }
  return exchange;
}

tl::expected<void, Refusal> HostLink::check_frame(const FrameParts& frame,
                                                  std::size_t longest) const {
  const std::size_t size = frame.body.size() + frame.fcs.size() + (frame.is_last ? 2 : 1);
  if (size > longest) {
    return omron::refuse(
        longest == longest_first_frame ? EndCode::too_long : EndCode::later_too_long,
        "the frame has {} characters, and may have {}: split the command", size, longest);
  }
  const std::string due = fcs_of(frame.body);
  const bool differs_in_case = same_name(frame.fcs, due);
  if (frame.fcs == due || (differs_in_case && plc_.takes_lower_case)) return {};
  return omron::refuse(EndCode::fcs, "the FCS is {}, should be {}{}", spell(frame.fcs), due,
                       differs_in_case ? concat({",", lower_case_advice}) : "");
}

void HostLink::serve_first_frame(Exchange& exchange) {
  const FrameParts frame(request_);
  reply_head_ = head_of(request_);
  const std::string_view header = std::string_view(reply_head_).substr(address_width);
  const Command* command = find_command(header);
  if (command != nullptr) exchange.meaning = command->help;

  const bool is_too_short = frame.body.size() < reply_head_.size();
  const auto good = check_frame(frame, longest_first_frame);
  if (command != nullptr && is_too_short) {
    send_refusal(exchange, {EndCode::format, "the frame is too short to have an FCS"});
  } else if (!good && !is_too_short) {
    send_refusal(exchange, good.error());
  } else if (command == nullptr && header == "QQ") {
    send_refusal(exchange, {EndCode::format, "QQ goes on with MR or IR"});
  } else if (command == nullptr) {
    exchange.outcome = Outcome::refused;
    exchange.reply = seal(request_.substr(0, address_width) + "IC");
    exchange.result =
        fmt::format("IC: the CPM2A has no command \"{}\"{}", spell(header),
                    find_command(upper(header)) != nullptr ? ". Write the header in capitals" : "");
  } else if (!frame.is_last && !command->can_be_split()) {
    send_refusal(exchange,
                 {EndCode::format,
                  fmt::format("{} cannot be split: end it with * before the <CR>", header)});
  } else {
    serve_command(exchange, *command, frame.body.substr(reply_head_.size()), frame.is_last);
  }
}

void HostLink::serve_later_frame(Exchange& exchange) {
  const FrameParts frame(request_);
  exchange.meaning = fmt::format("more of the {} command", split_command_->header);
  if (const auto good = check_frame(frame, longest_later_frame); !good) {
    send_refusal(exchange, good.error());
  } else {
    serve_command(exchange, *split_command_, frame.body, frame.is_last);
  }
}

void HostLink::serve_command(Exchange& exchange, const Command& command, std::string_view text,
                             bool is_last) {
  Handled answer = service_.carry_out({command, text, split_command_ == nullptr});
  if (!answer) {
    send_refusal(exchange, answer.error());
    return;
  }
  if (!answer->meaning.empty()) exchange.meaning = std::move(answer->meaning);
  split_command_ = is_last ? nullptr : &command;
  if (!is_last) {
    exchange.reply = "\r";
    exchange.result = "send the next frame";
    return;
  }
  exchange.result = std::move(answer->result);
  frames_to_send_ = split_into_frames(reply_head_ + (command.is_echo() ? "" : "00"), answer->text,
                                      command.reply_item);
  send_next_frame(exchange);
}

void HostLink::continue_reply(Exchange& exchange) {
  const bool is_command = request_.starts_with('@');
  if (request_.size() > 1 && !is_command) {
    send_refusal(exchange, {request_.size() > longest_later_frame ? EndCode::later_too_long
                                                                  : EndCode::later_fcs,
                            "a long reply was waiting for a lone <CR>"});
    return;
  }
  exchange.meaning =
      is_command ? "NOT RUN: a long reply is unfinished, so this counts as its <CR>. XZ aborts one"
                 : "next frame";
  exchange.result = frames_to_send_.size() == 1 ? "the last frame" : "more of the reply";
  later_frame_ = frames_to_send_.front();
  send_next_frame(exchange);
}

void HostLink::send_next_frame(Exchange& exchange) {
  exchange.reply = std::move(frames_to_send_.front());
  frames_to_send_.erase(frames_to_send_.begin());
  if (!frames_to_send_.empty())
    exchange.result +=
        fmt::format("; {} to come, each after a <CR>", counted(frames_to_send_.size(), "frame"));
}

void HostLink::send_refusal(Exchange& exchange, const Refusal& refusal) {
  const EndCode code = is_in_long_exchange() ? in_later_frame(refusal.code) : refusal.code;
  const std::string digits = hex(static_cast<unsigned>(code), 2);
  exchange.outcome = Outcome::refused;
  exchange.reply = seal(reply_head_ + digits);
  exchange.result =
      fmt::format("end code {}: {}{}", digits, refusal.why,
                  split_command_ == nullptr ? "" : "; the earlier frames stay written");
  end_exchange();
}

}  // namespace ttyplc::omron
