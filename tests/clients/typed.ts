// Only compiled. Each expected error fails the check if the compiler accepts its line.
import { ApiException, fetchWithRetry, userMessage } from "./shop_errors";
import type { MoneyDetail, UserMessages } from "./shop_errors";

const french: UserMessages = { no_order: "Commande {id}", quota_spent: "Quota", 40201: "Cher", "no funds": "Vide" };
// @ts-expect-error A code with a `user_message` is missing.
export const partial: UserMessages = { no_order: "Commande {id}", quota_spent: "Quota" };
// @ts-expect-error There is no such code.
export const misspelt: UserMessages = { ...french, no_ordre: "" };

export function describe({ error }: ApiException): string | number {
  switch (error.code) {
    case 40201: {
      const price: MoneyDetail = error.details.price;
      // @ts-expect-error A float that is not finite is sent as null.
      error.details.ratio.toFixed();
      // @ts-expect-error There is no such member.
      error.details.price.euros;
      const currency: "Eur" | "Usd" = price.currency;
      return error.details.price.cents.toFixed() + currency + error.details.sku.trim();
    }
    case "odd": {
      const [payment, response] = [error.details.payments[0], error.details.responses["a"]];
      if (response && "Post" in response) return response.Post.days + response.pair[0];
      if (error.details.rule.t === "Not") return error.details.rule.c.t;
      return payment?.type === "card" ? payment.last4 : payment?.type === "credit" ? payment.cents : 0;
    }
    case "no funds":
      return error.details.took_ms;
    case "locked": {
      const none: Record<string, unknown> = error.details;
      return Object.keys(none).length;
    }
    default:
      return userMessage(error, undefined, french);
  }
}

// @ts-expect-error The platform's own types hold for the request.
export const unsendable = fetchWithRetry("/orders", { body: 7 });

export const calls: Promise<Response>[] = [
  fetchWithRetry("/orders", { method: "POST" }, { idempotencyKeys: true, refresh: async () => "token", deadlineMs: 1 }),
  fetchWithRetry(new URL("http://127.0.0.1/orders")),
  fetchWithRetry(new Request("/orders"), undefined, { refresh: async () => {}, policy: { maxAttempts: 2 } }),
];
