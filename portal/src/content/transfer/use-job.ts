import { type UseMutationResult, useMutation } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import type { Job, Progress } from "./job.ts";

const AT_START: Progress = { done: 0, isWaiting: false };

export type Subject = Pick<Job, "domain" | "definition">;

type RunningJob<Input, Result> = UseMutationResult<Result, Error, Input> & {
  progress: Progress;
  /** Tells the job to stop. Its result or its error still arrives. */
  stop(): void;
  /** Stops the job and forgets it. */
  cancel(): void;
};

/** A mutation that shows its progress, and that stops when it is told to or when its component goes. */
export function useJob<Input, Result>(
  subject: Subject,
  work: (job: Job, input: Input) => Promise<Result>,
): RunningJob<Input, Result> {
  const [progress, setProgress] = useState(AT_START);
  const controller = useRef<AbortController>(null);
  useEffect(() => () => controller.current?.abort(), []);

  const mutation = useMutation({
    // A result can be a whole type's content.
    gcTime: 0,
    mutationFn(input: Input) {
      stop();
      controller.current = new AbortController();
      const { signal } = controller.current;
      setProgress(AT_START);
      function report(news: Partial<Progress>): void {
        if (!signal.aborted) setProgress((before) => ({ ...before, ...news }));
      }
      return work({ ...subject, signal, report }, input);
    },
  });

  function stop(): void {
    controller.current?.abort();
  }
  function cancel(): void {
    stop();
    mutation.reset();
  }
  return { ...mutation, progress, stop, cancel };
}
